namespace WsnActors.Actors.Cooperation;

/// <summary>Any number of timers on a sensor's one.</summary>
internal sealed class Alarms(ISensor sensor)
{
    /// <summary>The sensor's clock counts whole nanoseconds.</summary>
    private const double Resolution = 1e-9;

    private readonly List<(double Due, Action Ring)> set = [];

    /// <summary>Moves the alarm if it is set already.</summary>
    public void Set(double seconds, Action ring)
    {
        set.RemoveAll(alarm => alarm.Ring == ring);
        var due = sensor.Now + seconds;
        set.Insert(set.FindLastIndex(alarm => alarm.Due <= due) + 1, (due, ring));
        Wind();
    }

    public bool IsSet(Action ring) => set.Exists(alarm => alarm.Ring == ring);

    public void Cancel(Action ring)
    {
        set.RemoveAll(alarm => alarm.Ring == ring);
        Wind();
    }

    /// <summary>A round that was cut off leaves some behind.</summary>
    public void StartRound() => set.Clear();

    public void OnTimer()
    {
        while (set.Count > 0 && set[0].Due <= sensor.Now + Resolution)
        {
            var ring = set[0].Ring;
            set.RemoveAt(0);
            ring();
        }

        Wind();
    }

    private void Wind()
    {
        if (set.Count == 0)
        {
            sensor.CancelTimer();
        }
        else
        {
            sensor.SetTimer(Math.Max(0, set[0].Due - sensor.Now));
        }
    }
}
