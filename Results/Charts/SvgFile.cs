using System.Text;
using OxyPlot;

namespace WsnActors.Results;

internal static class SvgFile
{
    public static string Of(Drawing drawing)
    {
        var (plot, width, height) = drawing;
        using var bytes = new MemoryStream();
        SvgExporter.Export(plot, bytes, width, height, isDocument: false, new RoomyMeasurer(width, height));
        var svg = Encoding.UTF8.GetString(bytes.ToArray()).TrimStart('\uFEFF');
        return svg.Insert(svg.IndexOf("<svg", StringComparison.Ordinal) + "<svg".Length, $" viewBox=\"0 0 {width} {height}\"")
            .Replace("font-family=\"Arial\"", "font-family=\"Arial, Helvetica, sans-serif\"");
    }

    /// <summary>OxyPlot measures text in its PDF fonts, and browsers draw it wider: without slack, legends are cut off.</summary>
    private sealed class RoomyMeasurer(int width, int height) : PdfRenderContext(width, height, OxyColors.White)
    {
        private const double Slack = 1.25;

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            var (widest, tall) = (0.0, 0.0);
            foreach (var line in (text ?? "").Split('\n'))
            {
                var size = base.MeasureText(line, "Helvetica", fontSize, fontWeight);
                widest = Math.Max(widest, size.Width);
                tall += size.Height;
            }

            return new OxySize(Slack * widest, Slack * tall);
        }
    }
}
