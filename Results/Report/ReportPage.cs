using System.Net;
using System.Text;
using System.Text.RegularExpressions;

namespace WsnActors.Results;

/// <summary>Builds report.html, which needs no other file, and figures/ beside it. Every text passes through HTML encoding here.</summary>
internal sealed partial class ReportPage(string title, string subtitle)
{
    /// <summary>A wide table would squeeze longer text, such as the keys of an unnamed case, to a word a line.</summary>
    private const int LongestNarrowCell = 32;

    private readonly StringBuilder body = new();
    private readonly List<string> sections = [];
    private readonly FigureFiles files = new();

    public void Section(string heading, string? explanation = null)
    {
        sections.Add(heading);
        body.Append($"<h2 id=\"{FigureFiles.Slug(heading)}\">{Encode(heading)}</h2>\n");
        if (explanation is not null)
        {
            Paragraph(explanation);
        }
    }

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

    /// <summary>Shows those that the page does not have yet.</summary>
    public void Figures(IEnumerable<Figure> figures)
    {
        body.Append("<div class=\"figures\">\n");
        foreach (var figure in figures.Where(figure => !files.Has(figure)))
        {
            var (links, svg) = files.Add(figure);
            body.Append($"<figure{(figure.IsWide ? " class=\"wide\"" : "")}><figcaption>{Encode(figure.Title)} <span>{links}</span></figcaption>{svg}</figure>\n");
        }

        body.Append("</div>\n");
    }

    /// <summary>The same, folded away.</summary>
    public void Figures(string summary, IEnumerable<Figure> figures)
    {
        var unseen = figures.Where(figure => !files.Has(figure)).ToList();
        if (unseen.Count > 0)
        {
            body.Append($"<details><summary>{Encode(summary)}: {Model.Wording.Count(unseen.Count, "figure")}</summary>");
            Figures(unseen);
            body.Append("</details>\n");
        }
    }

    /// <returns>The page's path.</returns>
    public string Save(string folder)
    {
        var path = Path.Combine(folder, "report.html");
        var replaced = File.Exists(path) ? File.ReadAllText(path) : "";
        files.Save(folder);
        using var style = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        File.WriteAllText(path + ".partial", $"""
            <!doctype html>
            <html lang="en">
            <head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>{Encode(title)}</title>
            <style>{style.ReadToEnd()}</style></head>
            <body><header><h1>{Encode(title)}</h1><p>{Encode(subtitle)}</p>
            <nav>{string.Join(' ', sections.Select(heading => $"<a href=\"#{FigureFiles.Slug(heading)}\">{Encode(heading)}</a>"))}</nav></header>
            <main>
            {body}</main></body></html>

            """);
        File.Move(path + ".partial", path, overwrite: true);
        files.RemoveStale(folder, replaced);
        return path;
    }

    private static string Encode(string text) => WebUtility.HtmlEncode(text);

    private static string Cells(string tag, IEnumerable<string> cells) => $"<tr>{string.Concat(cells.Select(cell => Cell(tag, cell)))}</tr>";

    private static string Cell(string tag, string text)
    {
        var attributes = tag == "td" && text.Length > LongestNarrowCell ? " class=\"long\"" : "";
        return $"<{tag}{attributes}>{Wrappable(Encode(text))}</{tag}>";
    }

    /// <summary>A wide table may break its lines between the words of a key, but not within a figure.</summary>
    private static string Wrappable(string html) => WordInKey().Replace(FigureInCell().Replace(html, "<span>$0</span>"), "$0<wbr>");

    [GeneratedRegex("(?<=[a-z])[._](?=[a-z])")]
    private static partial Regex WordInKey();

    [GeneratedRegex(@"([≥≤?] )?[+-]?[\d,.]+(e-?\d+)? &#177; [\d,.]+(e-?\d+)?")]
    private static partial Regex FigureInCell();
}
