namespace WsnActors.Model;

/// <summary>What each built-in protocol was written from. It goes by names, since a report is also made of results alone.</summary>
internal static class ProtocolSources
{
    private const string Recollection = "recollection";
    private const string OurOwn = "our own";
    private const string StandIn = "not the authors' method";

    private static readonly Dictionary<string, string> ByName = new()
    {
        ["dilco"] = "the paper's draft",
        ["cooperative"] = OurOwn,
        ["planner"] = OurOwn,
        ["mudilco"] = "a second-hand account",
        ["covers"] = $"our own exact method; most heuristics on {Recollection}",
        ["peco"] = $"the authors' drafts and {Recollection}",
        ["greedy"] = OurOwn,
        ["all-on"] = OurOwn,
        ["gaf"] = "a second-hand account",
        ["off-duty"] = "a second-hand account",
        ["desk"] = $"a second-hand account and {Recollection}",
        ["peas"] = $"the abstract, a textbook and {Recollection}",
        ["ogdc"] = $"lecture notes and {Recollection}",
        ["gallais"] = Recollection,
        ["lbp"] = Recollection,
        ["dependency-graph"] = $"{Recollection} of a ranking; {StandIn}",
        ["cardei"] = Recollection,
        ["cardei-distributed"] = Recollection,
        ["lu-suda"] = $"{Recollection} of an idea; {StandIn}",
        ["leach"] = $"the authors' program and {Recollection}",
        ["direct-to-sink"] = OurOwn,
    };

    /// <summary>Null for a plugin's protocol.</summary>
    public static string? Of(string protocol) => ByName.GetValueOrDefault(protocol);

    public static bool IsBuiltIn(string protocol) => ByName.ContainsKey(protocol);

    /// <summary>What a reader of these protocols' results must be told; null if nothing.</summary>
    public static string? CaveatFor(IEnumerable<string> protocols)
    {
        var recalled = protocols.Where(protocol => Of(protocol)?.Contains(Recollection, StringComparison.Ordinal) == true).ToList();
        if (recalled.Count == 0)
        {
            return null;
        }

        var names = string.Join(", ", recalled.Select(protocol => protocol == "covers" ? "covers (most of its heuristics)" : protocol));
        var standIns = recalled.Where(protocol => ByName[protocol].EndsWith(StandIn, StringComparison.Ordinal));
        var standIn = string.Concat(standIns.Select(protocol => $" {protocol} is our own stand-in, and not its authors' method."));
        return $"Written wholly or partly from {Recollection} of the papers, which were not at hand: {names}. "
            + $"Check our rules against the papers before you cite a comparison.{standIn}";
    }
}
