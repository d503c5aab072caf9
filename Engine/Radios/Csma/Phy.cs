using System.Runtime.CompilerServices;
using WsnActors.Model;

namespace WsnActors.Engine;

/// <summary>
/// One sensor's receiver. It locks on to a frame that arrives strongly enough while it listens, and stays on it to its end.
/// That frame is judged in chunks, each of which closes when another frame arrives.
/// </summary>
internal struct Phy
{
    /// <summary>Of all frames on the air here.</summary>
    private long power;

    private long lockedPower;
    private long chunkStart;
    private double hazard;

    /// <summary>The latest arrival that left the channel busy.</summary>
    private long loudAt;

    /// <summary>The <see cref="Airing.Id"/> of the frame that it is locked on; 0 for none.</summary>
    public long Locked { readonly get; private set; }

    /// <summary>It is deaf until then, sending or turning around.</summary>
    public long ListensFrom { readonly get; set; }

    /// <summary>Right whenever the channel is idle.</summary>
    public long BusyTime { readonly get; private set; }

    public readonly double LockedSinr => (double)lockedPower / (Propagation.Noise + power - lockedPower);

    /// <summary>Clear channel assessment, at its end.</summary>
    public readonly bool IsBusy(long now, long busyPower)
    {
        var wasLoudMeanwhile = loudAt > 0 && loudAt >= now - Ieee802154.Assessment;
        return Locked != 0 || power >= busyPower || wasLoudMeanwhile;
    }

    public readonly double SinrOfNew(long arriving) => (double)arriving / (Propagation.Noise + power);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Arrive(long frame, long arriving, long now, long busyPower, bool isOn)
    {
        if (Locked != 0)
        {
            CloseChunk(now);
        }
        else if (isOn && now >= ListensFrom && arriving > ErrorModel.LockingSinr * (Propagation.Noise + power))
        {
            Locked = frame;
            lockedPower = arriving;
            chunkStart = now;
            hazard = 0;
        }

        Raise(arriving, now, busyPower);
    }

    /// <summary>Ends the frame that it is locked on, whose power is still to be taken away.</summary>
    /// <returns>Its hazard, as <see cref="ErrorModel"/> has it.</returns>
    public double Unlock(long now)
    {
        CloseChunk(now);
        Locked = 0;
        return hazard;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Raise(long by, long now, long busyPower)
    {
        var wasBusy = power >= busyPower;
        power += by;
        if (power < busyPower)
        {
            return;
        }

        loudAt = now;
        if (!wasBusy)
        {
            // The end of this busy stretch is added when it comes.
            BusyTime -= now;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Lower(long by, long now, long busyPower)
    {
        var wasBusy = power >= busyPower;
        power -= by;
        if (wasBusy && power < busyPower)
        {
            BusyTime += now;
        }
    }

    public void Silence(long now, long busyPower) => Lower(power, now, busyPower);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CloseChunk(long now)
    {
        if (lockedPower / ErrorModel.FlawlessSinr < Propagation.Noise + power - lockedPower)
        {
            // Frames that start together reach it a few nanoseconds apart, which counts as a bit.
            var bits = Math.Max(1, (now - chunkStart + Ieee802154.BitTime - 1) / Ieee802154.BitTime);
            hazard += ErrorModel.Hazard(bits, LockedSinr);
        }

        chunkStart = now;
    }
}
