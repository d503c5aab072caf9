namespace WsnActors.Model;

/// <summary>The sensors of one run, placed in their field and charged.</summary>
internal sealed class Network
{
    private readonly int[] memberStart;
    private readonly int[] members;

    /// <param name="positions">Relative to the field's origin.</param>
    public Network(Scenario scenario, Field field, Deployment deployment, Point[] positions)
    {
        Scenario = scenario;
        Field = field;
        Deployment = deployment;
        Positions = positions;

        EnergiesJ = deployment.EnergiesJ ?? [.. Enumerable.Range(0, Count).Select(NetworkBuilder.RandomEnergies(scenario))];
        (members, memberStart) = Buckets.Sort(Count, field.Subregions, SubregionOf);
        var fullest = Enumerable.Range(0, field.Subregions).Max(subregion => MembersOf(subregion).Count);
        Outline = new NetworkOutline(scenario, field, Count, fullest, EnergiesJ.Max(), deployment.Reading is null ? null : deployment);
    }

    public NetworkOutline Outline { get; }

    public Scenario Scenario { get; }

    public Field Field { get; }

    public Deployment Deployment { get; }

    public Point[] Positions { get; }

    public double[] EnergiesJ { get; }

    public int Count => Positions.Length;

    public AreaGrid Grid => new(Field.Bounds, Scenario.GridStep);

    public bool HasFullDetail => Outline.HasFullDetail;

    public int SubregionOf(int sensor) => Field.SubregionOf(Positions[sensor]);

    /// <summary>A subregion's sensors, in deployment order.</summary>
    public ArraySegment<int> MembersOf(int subregion) => new(members, memberStart[subregion], memberStart[subregion + 1] - memberStart[subregion]);
}
