using System.Xml;
using System.Xml.Linq;

namespace WsnActors.Model;

/// <summary>Loads XML within the limits. Without a DTD, no entity can expand and nothing outside the file can be reached.</summary>
internal static class XmlFile
{
    public const string DownloadRaw = "If it shows the file that you wanted, download the raw file instead.";

    private static readonly XmlReaderSettings Closed = new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null, IgnoreComments = true, IgnoreWhitespace = true };

    // A table's header may be "<x> <y>", but closes no tag.
    public static bool IsXml(string text) => text.AsSpan().TrimStart() is ['<', ..] && (text.Contains("</") || text.Contains("/>") || text.Contains("<?xml"));

    public static RawTable Read(DeploymentSource source, string text)
    {
        if (IsWebPage(text))
        {
            throw ForeignFormats.Refusal(source, "a web page", DownloadRaw);
        }

        var root = Load(source, text.TrimStart());
        return root.Name.LocalName switch
        {
            "simconf" => CoojaSimulation.Read(source, root),
            "kml" => Kml.Read(source, root),
            var other => throw ForeignFormats.OfXml(source, other),
        };
    }

    public static int Line(this XElement element) => ((IXmlLineInfo)element).LineNumber;

    /// <summary>By local name: files differ in the namespaces that they declare.</summary>
    public static IEnumerable<XElement> Named(this IEnumerable<XElement> elements, string name) => elements.Where(element => element.Name.LocalName == name);

    public static XElement? Child(this XElement element, string name) => element.Elements().Named(name).FirstOrDefault();

    public static bool IsWebPage(string text)
    {
        var start = text.AsSpan().TrimStart();
        return start.StartsWith("<!doctype html", StringComparison.OrdinalIgnoreCase) || start.StartsWith("<html", StringComparison.OrdinalIgnoreCase);
    }

    public static XElement Load(InputFile source, string text)
    {
        try
        {
            RefuseExcess(source, text);
            using var reader = XmlReader.Create(new StringReader(text), Closed);
            return XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException) when (text.Contains("<!DOCTYPE"))
        {
            throw source.Problem("has a DOCTYPE, which could expand without limit or reach outside the file. Remove that declaration, and write out any entities.");
        }
        catch (XmlException e)
        {
            throw source.Problem(Math.Max(e.LineNumber, 1), $"not valid XML. {Wording.Printable(e.Message)} Correct it, or save it again from its program.");
        }
    }

    // Streaming first: a tree takes many times its text in memory, and time with the square of its depth.
    private static void RefuseExcess(InputFile source, string text)
    {
        using var reader = XmlReader.Create(new StringReader(text), Closed);
        var nodes = 0L;
        while (reader.Read())
        {
            nodes += reader.NodeType == XmlNodeType.EndElement ? 0 : 1 + reader.AttributeCount;
            if (nodes > Limits.XmlNodes || reader.Depth > Limits.XmlDepth)
            {
                throw source.Problem($"is past the limit for XML of {Limits.XmlNodes:N0} nodes, nested {Limits.XmlDepth} deep. Save the positions alone, as CSV.");
            }
        }
    }
}
