using WsnActors.Model;
using WsnActors.Solver;

namespace WsnActors.Actors.Cooperation;

/// <summary>A neighbouring leader, as another knows it.</summary>
internal sealed class Peer(Roster roster, SensorId[] route)
{
    public SensorId Id => roster.Claim.Sensor;

    public Claim Claim => roster.Claim;

    public Rect Region => roster.Region;

    public SensorId[] Route => route;

    public Entry[] Entries => roster.Entries;

    public Rota[] Rotas { get; private set; } = Array.ConvertAll(roster.Entries, entry => entry.Rota);

    /// <summary>Its latest, if it has had a turn.</summary>
    public Revision? Revision { get; private set; }

    public bool HasRevised(int pass) => Revision?.Pass >= pass;

    public void Take(Revision revision)
    {
        Revision = revision;
        Rotas = revision.Rotas.Length == Entries.Length ? revision.Rotas : Rotas;
    }
}
