using OxyPlot;
using PdfSharp.Drawing;
using PdfSharp.Fonts;
using PdfSharp.Pdf;

namespace WsnActors.Results;

/// <summary>Lets OxyPlot draw on a page of PDFsharp. OxyPlot's own PDF writer embeds no font, which journals demand.</summary>
internal sealed class PdfCanvas : ClippingRenderContext
{
    private const double LineHeight = 1.15;

    private readonly XGraphics graphics;
    private readonly Dictionary<double, XFont> fonts = [];
    private XGraphicsState? unclipped;

    static PdfCanvas() => GlobalFontSettings.FallbackFontResolver ??= new EmbeddedFont();

    private PdfCanvas(XGraphics graphics)
    {
        this.graphics = graphics;
        RendersToScreen = false;
    }

    /// <param name="points">The page's width.</param>
    public static byte[] FileOf(Drawing drawing, double points, string title)
    {
        using var document = new PdfDocument();
        document.Info.Title = title;
        document.Info.Creator = "WsnActors";
        document.Options.FlateEncodeMode = PdfFlateEncodeMode.BestSpeed;
        var page = document.AddPage();
        var scale = points / drawing.Width;
        page.Width = XUnit.FromPoint(points);
        page.Height = XUnit.FromPoint(Math.Ceiling(scale * drawing.Height));
        using (var graphics = XGraphics.FromPdfPage(page))
        {
            graphics.ScaleTransform(scale);
            IPlotModel plot = drawing.Plot;
            plot.Update(updateData: true);
            plot.Render(new PdfCanvas(graphics), new OxyRect(0, 0, drawing.Width, drawing.Height));
        }

        using var bytes = new MemoryStream();
        document.Save(bytes);
        return bytes.ToArray();
    }

    public override void DrawLine(IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin)
    {
        if (points.Count > 1 && PenOf(stroke, thickness, dashArray) is { } pen)
        {
            graphics.DrawLines(pen, PointsOf(points));
        }
    }

    public override void DrawPolygon(IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin)
    {
        var pen = PenOf(stroke, thickness, dashArray);
        if (points.Count > 1 && (pen is not null || fill.IsVisible()))
        {
            graphics.DrawPolygon(pen, BrushOf(fill), PointsOf(points), XFillMode.Winding);
        }
    }

    public override void DrawEllipse(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        var pen = PenOf(stroke, thickness, null);
        if (pen is not null || fill.IsVisible())
        {
            graphics.DrawEllipse(pen, BrushOf(fill), rect.Left, rect.Top, rect.Width, rect.Height);
        }
    }

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate, HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        var lines = (text ?? "").Split('\n');
        var before = graphics.Save();
        graphics.TranslateTransform(p.X, p.Y);
        graphics.RotateTransform(rotate);

        // Both kinds of alignment count from −1 to 1.
        var top = -lines.Length * LineHeight * fontSize * ((int)valign + 1) / 2;
        foreach (var (place, line) in lines.Index())
        {
            var left = -WidthOf(line, fontSize) * ((int)halign + 1) / 2;
            graphics.DrawString(line, FontOf(fontSize), new XSolidBrush(ColourOf(fill)), left, top + (place * LineHeight * fontSize), XStringFormats.TopLeft);
        }

        graphics.Restore(before);
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        var lines = (text ?? "").Split('\n');
        return new OxySize(lines.Max(line => WidthOf(line, fontSize)), lines.Length * LineHeight * fontSize);
    }

    protected override void SetClip(OxyRect clippingRectangle)
    {
        unclipped = graphics.Save();
        graphics.IntersectClip(new XRect(clippingRectangle.Left, clippingRectangle.Top, clippingRectangle.Width, clippingRectangle.Height));
    }

    protected override void ResetClip() => graphics.Restore(unclipped!);

    private static XPoint[] PointsOf(IList<ScreenPoint> points) => Model.Arrays.Of(points.Count, place => new XPoint(points[place].X, points[place].Y));

    private static XColor ColourOf(OxyColor colour) => XColor.FromArgb(colour.A, colour.R, colour.G, colour.B);

    private static XSolidBrush? BrushOf(OxyColor fill) => fill.IsVisible() ? new XSolidBrush(ColourOf(fill)) : null;

    private static XPen? PenOf(OxyColor stroke, double thickness, double[]? dashes)
    {
        if (!stroke.IsVisible() || thickness <= 0)
        {
            return null;
        }

        var pen = new XPen(ColourOf(stroke), thickness) { LineJoin = XLineJoin.Round };
        if (dashes is { Length: > 0 })
        {
            pen.DashPattern = dashes;
        }

        return pen;
    }

    private double WidthOf(string line, double size) => graphics.MeasureString(line, FontOf(size)).Width;

    private XFont FontOf(double size) => fonts.TryGetValue(size, out var known) ? known : fonts[size] = new XFont(EmbeddedFont.Name, size, XFontStyleEx.Regular, XPdfFontOptions.UnicodeDefault);

    /// <summary>Liberation Sans, since a cluster's machines often have no font at all.</summary>
    private sealed class EmbeddedFont : IFontResolver
    {
        public const string Name = "WsnActors Sans";

        public FontResolverInfo? ResolveTypeface(string familyName, bool bold, bool italic) => familyName == Name ? new FontResolverInfo(Name) : null;

        public byte[] GetFont(string faceName)
        {
            using var file = typeof(EmbeddedFont).Assembly.GetManifestResourceStream("sans.ttf")!;
            var bytes = new byte[file.Length];
            file.ReadExactly(bytes);
            return bytes;
        }
    }
}
