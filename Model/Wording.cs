using Fastenshtein;

namespace WsnActors.Model;

/// <summary>Pieces of the messages that users read.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;
    private const int LongestList = 12;

    /// <summary>A user's text, cut short and made safe for a terminal.</summary>
    public static string Quote(string text) =>
        $"\"{Printable(text.Length > LongestQuote ? text[..LongestQuote] + "…" : text)}\"";

    public static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? '\uFFFD' : c)) : text;

    /// <summary>A path as a shell must be given it.</summary>
    public static string ShellWord(string path) => path.AsSpan().ContainsAny(" '\"$&;()<>|*?`") ? $"'{path.Replace("'", "'\\''")}'" : path;

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    /// <summary>The first few, with commas between, and how many more there are.</summary>
    public static string List(IEnumerable<string> items)
    {
        var all = items.ToList();
        var shown = string.Join(", ", all.Take(LongestList));
        return all.Count > LongestList ? $"{shown} and {all.Count - LongestList:N0} more" : shown;
    }

    public static string Size(double width, double height) => $"{width:#,0.###} × {height:#,0.###} m";

    public static string ShareOfBound(int reached, int bound, bool isCutShort) =>
        bound == 0 ? "0" : $"{bound}, of which {(isCutShort && reached < bound ? "≥ " : "")}{(double)reached / bound:0%} reached";

    /// <summary>The candidate that the user most likely meant; a dotted name also matches by its last part.</summary>
    public static string Nearest(string typed, IEnumerable<string> candidates)
    {
        var wanted = typed[..Math.Min(typed.Length, LongestQuote)].ToLowerInvariant();
        return candidates.MinBy(candidate => Math.Min(
            Levenshtein.Distance(wanted, candidate),
            Levenshtein.Distance(LastPart(wanted), LastPart(candidate)) + 2))!;

        static string LastPart(string name) => name[(name.LastIndexOf('.') + 1)..];
    }
}
