namespace WsnActors.Engine;

/// <summary>
/// One timer for each sensor of a tile. Protocols put theirs off with every packet,
/// so a later time is queued only when the earlier one comes up.
/// </summary>
internal sealed class TimerQueue
{
    private const long Never = long.MaxValue;

    private readonly LocalArray<(long Due, long Queued)> timers;
    private readonly PriorityQueue<LocalIndex, long> queue = new();

    public TimerQueue(int sensors)
    {
        timers = new LocalArray<(long, long)>(sensors);
        Clear();
    }

    public void Clear()
    {
        timers.Fill((Never, Never));
        queue.Clear();
    }

    public long? NextDue()
    {
        while (queue.TryPeek(out var sensor, out var time))
        {
            ref var timer = ref timers[sensor];
            if (timer.Queued == time && timer.Due == time)
            {
                return time;
            }

            // The timer has been moved or cancelled since this entry was made.
            queue.Dequeue();
            if (timer.Queued == time)
            {
                timer.Queued = Never;
                Set(sensor, timer.Due);
            }
        }

        return null;
    }

    /// <param name="due">Null cancels it.</param>
    public void Set(LocalIndex sensor, long? due)
    {
        ref var timer = ref timers[sensor];
        timer.Due = due ?? Never;
        if (timer.Due < timer.Queued)
        {
            timer.Queued = timer.Due;
            queue.Enqueue(sensor, timer.Due);
        }
    }

    /// <summary>Takes one of the timers that run out now, if any is left.</summary>
    public LocalIndex? TakeDue(long now)
    {
        if (NextDue() != now)
        {
            return null;
        }

        var sensor = queue.Dequeue();
        timers[sensor] = (Never, Never);
        return sensor;
    }
}
