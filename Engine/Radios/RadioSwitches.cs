namespace WsnActors.Engine;

/// <summary>
/// For the phases before sensing: which of a tile's radios their protocol has switched off, and for how long.
/// Such a radio is on all the same while it has something to send.
/// </summary>
/// <param name="onSince">The neighbourhood's, which this keeps up to date.</param>
internal sealed class RadioSwitches(int sensors, LocalArray<long> onSince)
{
    private readonly LocalArray<State> states = new(sensors);
    private bool isSensing;

    /// <summary>In this round.</summary>
    public bool WasAnySwitched { get; private set; }

    public void StartRound()
    {
        states.Clear();
        isSensing = false;
        WasAnySwitched = false;
    }

    public void EndDecision() => isSensing = true;

    public void Set(LocalIndex sensor, bool isOn, long now)
    {
        WasAnySwitched = true;
        states[sensor].IsWantedOff = !isOn;
        Update(sensor, now);
    }

    /// <summary>For a MAC with a queue: it needs the radio to assess the channel, and to hear acknowledgements.</summary>
    public void SetBusy(LocalIndex sensor, bool isBusy, long now)
    {
        states[sensor].IsBusy = isBusy;
        Update(sensor, now);
    }

    public void NoteSending(LocalIndex sensor, long from, long until)
    {
        ref var state = ref states[sensor];
        state.SendsUntil = Math.Max(state.SendsUntil, until);
        if (state.IsOff && !isSensing)
        {
            state.OffTime += Math.Max(0, from - state.OffSince);
            state.OffSince = state.SendsUntil;
        }
    }

    public long OffTime(LocalIndex sensor, long until)
    {
        var state = states[sensor];
        return state.OffTime + (state.IsOff ? Math.Max(0, until - state.OffSince) : 0);
    }

    private void Update(LocalIndex sensor, long now)
    {
        ref var state = ref states[sensor];
        var isOff = state.IsWantedOff && !state.IsBusy;
        if (isOff == state.IsOff || isSensing)
        {
            return;
        }

        state.OffTime = OffTime(sensor, now);
        state.OffSince = Math.Max(now, state.SendsUntil);
        state.IsOff = isOff;
        onSince[sensor] = isOff ? Neighbourhood.RadioOff : now;
    }

    private struct State
    {
        public bool IsWantedOff;
        public bool IsBusy;
        public bool IsOff;
        public long SendsUntil;
        public long OffSince;

        /// <summary>Before <see cref="OffSince"/>.</summary>
        public long OffTime;
    }
}
