using System.Net;
using System.Text;
using System.Text.RegularExpressions;

namespace WsnActors.Results;

/// <summary>Builds report.html, which needs no other file, and figures/ beside it. Every text passes through HTML encoding here.</summary>
internal sealed partial class ReportPage(string title, string subtitle)
{
    private const string FiguresFolder = "figures";

    private readonly StringBuilder body = new();
    private readonly List<string> sections = [];
    private readonly Dictionary<string, (string Svg, byte[] Csv)> files = [];

    public void Section(string heading, string? explanation = null)
    {
        sections.Add(heading);
        body.Append($"<h2 id=\"{Figure.Slug(heading)}\">{Encode(heading)}</h2>\n");
        if (explanation is not null)
        {
            Paragraph(explanation);
        }
    }

    public void Subsection(string heading) => body.Append(heading == "" ? "" : $"<h3>{Encode(heading)}</h3>\n");

    public void Paragraph(string text) => body.Append($"<p>{Encode(text)}</p>\n");

    public void Warning(string text) => body.Append($"<p class=\"warning\">{Encode(text)}</p>\n");

    public void Listing(string summary, string text) => body.Append($"<details><summary>{Encode(summary)}</summary><pre>{Encode(text)}</pre></details>\n");

    public void Facts(IEnumerable<(string Name, string Value)> facts) =>
        body.Append($"<dl>{string.Concat(facts.Select(fact => $"<div><dt>{Encode(fact.Name)}</dt><dd>{Encode(fact.Value)}</dd></div>"))}</dl>\n");

    public void Table((string[] Header, IEnumerable<string[]> Rows) table) => body.Append(
        $"<div class=\"scroll\"><table><thead>{Cells("th", table.Header)}</thead><tbody>\n{string.Join('\n', table.Rows.Select(row => Cells("td", row)))}</tbody></table></div>\n");

    /// <summary>A table that the reader can fold away.</summary>
    public void Table(string summary, bool isOpen, (string[] Header, IEnumerable<string[]> Rows) table)
    {
        body.Append($"<details{(isOpen ? " open" : "")}><summary>{Encode(summary)}</summary>");
        Table(table);
        body.Append("</details>\n");
    }

    public void Figures(IEnumerable<Figure> figures)
    {
        body.Append("<div class=\"figures\">\n");
        foreach (var figure in figures)
        {
            var name = files.ContainsKey(figure.Name) ? $"{figure.Name}-{files.Count}" : figure.Name;
            using var csv = new MemoryStream();
            TableFormats.WriteCsv(figure.Numbers, csv);
            files[name] = (figure.Svg, csv.ToArray());

            // Every SVG numbers its clip paths from 1, and one page must not repeat an id.
            var svg = figure.Svg.Replace("id=\"clipPath", $"id=\"{name}-clip").Replace("url(#clipPath", $"url(#{name}-clip");
            body.Append($"<figure{(figure.IsWide ? " class=\"wide\"" : "")}><figcaption>{Encode(figure.Title)} ")
                .Append($"<span><a href=\"{FiguresFolder}/{name}.svg\">SVG</a> <a href=\"{FiguresFolder}/{name}.csv\">CSV</a></span></figcaption>{svg}</figure>\n");
        }

        body.Append("</div>\n");
    }

    /// <returns>The page's path.</returns>
    public string Save(string folder)
    {
        var path = Path.Combine(folder, "report.html");
        var figures = Directory.CreateDirectory(Path.Combine(folder, FiguresFolder)).FullName;
        string[] earlier = File.Exists(path) ? [.. FigureLink().Matches(File.ReadAllText(path)).Select(link => link.Groups[1].Value)] : [];
        foreach (var (name, (svg, csv)) in files)
        {
            File.WriteAllText(Path.Combine(figures, name + ".svg"), svg);
            File.WriteAllBytes(Path.Combine(figures, name + ".csv"), csv);
        }

        using var style = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        File.WriteAllText(path + ".partial", $"""
            <!doctype html>
            <html lang="en">
            <head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>{Encode(title)}</title>
            <style>{style.ReadToEnd()}</style></head>
            <body><header><h1>{Encode(title)}</h1><p>{Encode(subtitle)}</p>
            <nav>{string.Join(' ', sections.Select(heading => $"<a href=\"#{Figure.Slug(heading)}\">{Encode(heading)}</a>"))}</nav></header>
            <main>
            {body}</main></body></html>

            """);
        File.Move(path + ".partial", path, overwrite: true);

        // Only what the replaced report linked to is ours to remove.
        foreach (var stale in earlier.Where(file => !files.ContainsKey(Path.GetFileNameWithoutExtension(file))))
        {
            File.Delete(Path.Combine(figures, stale));
        }

        return path;
    }

    private static string Encode(string text) => WebUtility.HtmlEncode(text);

    private static string Cells(string tag, IEnumerable<string> cells) => $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Wrappable(Encode(cell))}</{tag}>"))}</tr>";

    /// <summary>A wide table may break its lines between the words of a key, but not within a figure.</summary>
    private static string Wrappable(string html) => WordInKey().Replace(FigureInCell().Replace(html, "<span>$0</span>"), "$0<wbr>");

    [GeneratedRegex("(?<=[a-z])[._](?=[a-z])")]
    private static partial Regex WordInKey();

    [GeneratedRegex(@"([≥≤?] )?[+-]?[\d,.]+ &#177; [\d,.]+")]
    private static partial Regex FigureInCell();

    [GeneratedRegex($"href=\"{FiguresFolder}/([a-z0-9-]+\\.(?:svg|csv))\"")]
    private static partial Regex FigureLink();
}
