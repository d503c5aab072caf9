using System.Text;
using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace WsnActors.Results;

/// <summary>A chart or map with the numbers behind it, and the style that all of them share.</summary>
/// <param name="Name">Its files' name, without the ending.</param>
internal sealed partial record Figure(string Name, string Title, string Svg, Rows Numbers)
{
    public const int Width = 560;

    /// <summary>Okabe and Ito's palette, which readers with any common colour blindness can tell apart.</summary>
    public static readonly OxyColor[] Palette = [.. new[] { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#777777" }.Select(OxyColor.Parse)];

    public bool IsWide { get; init; }

    public static PlotModel NewPlot() => new()
    {
        Background = OxyColors.White,
        DefaultFont = "Arial",
        DefaultFontSize = 13,
        Culture = System.Globalization.CultureInfo.InvariantCulture,
        PlotAreaBorderColor = OxyColor.FromRgb(120, 120, 120),
        Padding = new OxyThickness(8, 8, 16, 8),
    };

    public static LinearAxis NewAxis(AxisPosition position, string title) => new()
    {
        Position = position,
        Title = Plain(title),
        AxisTitleDistance = position == AxisPosition.Bottom ? 8 : 14,
        MinorTickSize = 0,
        MajorTickSize = 4,
        IntervalLength = position == AxisPosition.Left ? 40 : 55,
        LabelFormatter = value => Math.Round(value, 12).ToString(value != 0 && Math.Abs(value) < 1e-4 ? "0.##e0" : "#,0.######", System.Globalization.CultureInfo.InvariantCulture),
    };

    public static Legend NewLegend(string? title) => new()
    {
        LegendTitle = title is null ? null : Plain(title),
        LegendTitleFontWeight = FontWeights.Normal,
        LegendPlacement = LegendPlacement.Outside,
        LegendPosition = LegendPosition.TopCenter,
        LegendOrientation = LegendOrientation.Horizontal,
        LegendFontSize = 12,
        LegendItemSpacing = 16,
        LegendSymbolLength = 22,
        LegendMargin = 2,
        LegendPadding = 4,
    };

    /// <summary>Users' text, without what OxyPlot would take for sub- and superscripts or XML would refuse.</summary>
    public static string Plain(string text) => Model.Wording.Printable(text).Replace("_{", "_ {").Replace("^{", "^ {").Replace('\uFFFE', '\uFFFD').Replace('\uFFFF', '\uFFFD');

    public static string Render(PlotModel plot, int width, int height)
    {
        using var bytes = new MemoryStream();
        SvgExporter.Export(plot, bytes, width, height, isDocument: false, new RoomyMeasurer(width, height));
        var svg = Encoding.UTF8.GetString(bytes.ToArray()).TrimStart('\uFEFF');
        return svg.Insert(svg.IndexOf("<svg", StringComparison.Ordinal) + "<svg".Length, $" viewBox=\"0 0 {width} {height}\"")
            .Replace("font-family=\"Arial\"", "font-family=\"Arial, Helvetica, sans-serif\"");
    }

    public static string Slug(string text) => NotInSlug().Replace(text.ToLowerInvariant(), "-").Trim('-') is var slug && slug.Length > 100 ? slug[..100] : slug;

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotInSlug();

    /// <summary>OxyPlot measures text in its PDF fonts, and browsers draw it wider: without slack, legends are cut off.</summary>
    private sealed class RoomyMeasurer(int width, int height) : PdfRenderContext(width, height, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            base.MeasureText(text, "Helvetica", fontSize, fontWeight) is var size ? new OxySize(size.Width * 1.25, size.Height * 1.25) : default;
    }
}
