using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>Shows which of a chart's points are only bounds: hollow, and labelled in a line for each curve above them all.</summary>
internal sealed class CutShortMarks
{
    private const int LinePixels = 13;
    private const int MostLines = 8;
    private const int MostLabelsInLine = 12;

    /// <summary>Roughly, since OxyPlot lays the chart out only later.</summary>
    private const double PlotPixels = 250;

    private readonly LineChart chart;
    private readonly PlotModel plot;
    private readonly List<int> labelled = [];
    private readonly double top;

    /// <summary>Says what the marks mean, and makes room for them.</summary>
    public CutShortMarks(LineChart chart, PlotModel plot)
    {
        this.chart = chart;
        this.plot = plot;
        var cut = chart.Curves.SelectMany(CutPointsOf).Select(point => point.Y).ToList();
        if (cut.Count == 0)
        {
            return;
        }

        var curves = chart.Curves.Index().Where(curve => CutPointsOf(curve.Item).Count > 0).ToList();
        if (!chart.IsByRound && curves.Count <= MostLines && curves.TrueForAll(curve => curve.Item.Points.Count <= MostLabelsInLine))
        {
            labelled = curves.ConvertAll(curve => curve.Index);
        }

        plot.Title = Explanation(cut);
        plot.TitleFontSize = 12;
        plot.TitleFontWeight = FontWeights.Normal;
        var axis = plot.Axes.Single(each => each.Position == AxisPosition.Left);
        top = axis.Maximum = axis.Minimum + ((axis.Maximum - axis.Minimum) / (1 - (labelled.Count * LinePixels / PlotPixels)));
    }

    public void Add(int curve, MarkerType shape, Func<ChartPoint, double> x)
    {
        var cut = CutPointsOf(chart.Curves[curve]);
        if (cut.Count == 0)
        {
            return;
        }

        var colour = Figure.Palette[curve % Figure.Palette.Length];
        var hollow = new ScatterSeries { MarkerType = shape, MarkerSize = chart.IsByRound ? 2.6 : 3.8, MarkerFill = OxyColors.White, MarkerStroke = colour, MarkerStrokeThickness = 1.2 };
        hollow.Points.AddRange(cut.Select(point => new ScatterPoint(x(point), point.Y.Mean)));
        plot.Series.Add(hollow);

        var all = chart.Curves.SelectMany(each => each.Points).Select(x).ToList();
        var line = labelled.IndexOf(curve);
        foreach (var point in line < 0 ? [] : cut)
        {
            plot.Annotations.Add(new TextAnnotation
            {
                Text = $"{point.Y.Mark} ({point.Y.CutShort})",
                TextPosition = new DataPoint(x(point), top),
                Offset = new ScreenVector(0, 3 + (LinePixels * line)),
                TextHorizontalAlignment = x(point) == all.Min() ? HorizontalAlignment.Left : x(point) == all.Max() ? HorizontalAlignment.Right : HorizontalAlignment.Center,
                TextVerticalAlignment = VerticalAlignment.Top,
                TextColor = colour,
                FontSize = 11,
                StrokeThickness = 0,
                Padding = new OxyThickness(0),
            });
        }
    }

    private static List<ChartPoint> CutPointsOf(Curve curve) => [.. curve.Points.Where(point => point.Y.CutShort > 0)];

    private string Explanation(List<Estimate> cut)
    {
        var areLowerBounds = cut.TrueForAll(estimate => estimate.Mark == Estimate.AtLeast);
        if (labelled.Count > 0)
        {
            return areLowerBounds ? "≥ (n): a lower bound, as n runs were cut short" : "(n) pairs were cut short: ≥ and ≤ are bounds, ? is neither";
        }

        var runs = Wording.Count(cut.Max(estimate => estimate.CutShort), "run");
        return areLowerBounds ? $"Hollow: ≥, a lower bound, with up to {runs} cut short" : $"Hollow: not a true mean, with up to {runs} cut short";
    }
}
