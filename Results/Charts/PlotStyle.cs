using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace WsnActors.Results;

/// <summary>What all charts and maps share.</summary>
internal static class PlotStyle
{
    /// <summary>Okabe and Ito's palette and then some of Tol's, which readers with any common colour blindness can tell apart.</summary>
    public static readonly OxyColor[] Palette =
        Array.ConvertAll(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#777777", "#882255", "#999933", "#332288", "#44AA99"], OxyColor.Parse);

    public static PlotModel NewPlot() => new()
    {
        Background = OxyColors.White,
        DefaultFont = "Arial",
        DefaultFontSize = 13,
        Culture = CultureInfo.InvariantCulture,
        PlotAreaBorderColor = OxyColor.FromRgb(120, 120, 120),
        Padding = new OxyThickness(4, 6, 10, 4),
    };

    public static T NewAxis<T>(AxisPosition position, string title)
        where T : Axis, new() => new()
        {
            Position = position,
            Title = title,
            ClipTitle = false,
            AxisTitleDistance = position == AxisPosition.Bottom ? 6 : 10,
            MinorTickSize = 0,
            MajorTickSize = 4,
            IntervalLength = position == AxisPosition.Left ? 40 : 55,
            LabelFormatter = TextOf,
        };

    public static Legend NewLegend(string? title) => new()
    {
        LegendTitle = title is null ? null : Plain(title),
        LegendTitleFontWeight = FontWeights.Normal,
        LegendTitleFontSize = 12,
        LegendPlacement = LegendPlacement.Outside,
        LegendPosition = LegendPosition.TopCenter,
        LegendOrientation = LegendOrientation.Horizontal,
        LegendFontSize = 12,
        LegendItemSpacing = 12,
        LegendSymbolLength = 28,
        LegendMargin = 2,
        LegendPadding = 4,
    };

    public static string TextOf(double tick)
    {
        // Anything smaller is what rounding has left of a zero.
        var needsExponent = Math.Abs(tick) is (> 1e-13 and < 1e-4) or >= 1e12;
        return needsExponent
            ? tick.ToString("0.##e0", CultureInfo.InvariantCulture)
            : (Math.Round(tick, 12) + 0).ToString("#,0.######", CultureInfo.InvariantCulture);
    }

    /// <summary>Users' text, without what OxyPlot would take for sub- and superscripts or XML would refuse.</summary>
    public static string Plain(string text) => Model.Wording.Printable(text).Replace("_{", "_ {").Replace("^{", "^ {").Replace('\uFFFE', '\uFFFD').Replace('\uFFFF', '\uFFFD');

    /// <summary>Plain, and without its middle if it has more letters than this. Both ends of a path or a list of values tell something.</summary>
    public static string Shortened(string text, int letters)
    {
        var plain = Plain(text);
        return plain.Length <= letters ? plain : WithoutMiddle(plain, letters);
    }

    /// <summary>Plain, and in two lines if it has more letters than this.</summary>
    public static string Wrapped(string text, int letters)
    {
        var plain = Shortened(text, 2 * letters);
        var spaces = Enumerable.Range(0, plain.Length).Where(place => plain[place] == ' ').ToList();
        if (plain.Length <= letters || spaces.Count == 0)
        {
            return plain;
        }

        var middle = spaces.MinBy(place => Math.Abs((2 * place) - plain.Length));
        return $"{plain[..middle]}\n{plain[(middle + 1)..]}";
    }

    private static string WithoutMiddle(string text, int letters)
    {
        var runes = text.EnumerateRunes().ToList();
        return runes.Count <= letters ? text : $"{string.Concat(runes.Take(letters / 2))}…{string.Concat(runes.TakeLast((letters - 1) / 2))}";
    }
}
