namespace WsnActors.Model;

/// <summary>Which sensor was active in which round: a bit a round, 64 rounds to a page, so that metrics take 64 rounds at once.</summary>
internal sealed class ActivityLog(int sensors)
{
    public const int RoundsInPage = 64;

    private readonly List<ulong[]> pages = [];

    public IReadOnlyList<ulong[]> Pages => pages;

    /// <summary>Copies what these sensors did in so many rounds. It changes nothing, so several threads may ask at once.</summary>
    public ulong[][] PagesOf(int[] chosen, int rounds) => Arrays.Of(
        (rounds + RoundsInPage - 1) / RoundsInPage,
        page => page < pages.Count ? Array.ConvertAll(chosen, sensor => pages[page][sensor]) : new ulong[chosen.Length]);

    /// <summary>Takes over the pages of a log of only these sensors.</summary>
    public void Include(IReadOnlyList<ulong[]> ofMembers, ArraySegment<int> members)
    {
        for (var page = 0; page < ofMembers.Count; page++)
        {
            var masks = Page(page);
            for (var place = 0; place < members.Count; place++)
            {
                masks[members[place]] = ofMembers[page][place];
            }
        }
    }

    /// <summary>The same for two logs that have an entry for each mode of each sensor.</summary>
    public void Include(IReadOnlyList<ulong[]> ofMembers, ArraySegment<int> members, int modes) =>
        Include(ofMembers, EntriesOf([.. members], modes));

    /// <summary>In a log of modes: those of these sensors, sensor by sensor.</summary>
    public static int[] EntriesOf(int[] sensors, int modes) => Arrays.Of(sensors.Length * modes, entry => (sensors[entry / modes] * modes) + (entry % modes));

    public void MarkActive(int sensor, int round) => Page((round - 1) / RoundsInPage)[sensor] |= BitOf(round);

    public bool IsActive(int sensor, int round)
    {
        var page = (round - 1) / RoundsInPage;
        return page < pages.Count && (pages[page][sensor] & BitOf(round)) != 0;
    }

    private static ulong BitOf(int round) => 1UL << ((round - 1) % RoundsInPage);

    private ulong[] Page(int page)
    {
        while (pages.Count <= page)
        {
            pages.Add(new ulong[sensors]);
        }

        return pages[page];
    }
}
