using WsnActors.Model;

namespace WsnActors.Actors.Cooperation;

/// <summary>
/// One sensor's radio in a meeting of an adaptive network. It goes off soon after the sensor has its order.
/// A guest naps before that too, and listens only in short windows. Its parent keeps the guest's order for the next window.
/// </summary>
internal sealed class Naps(ISensor sensor, MessageRouter router, Alarms alarms, Pace pace)
{
    private const int WindowsToHandOver = 4;

    private readonly List<Deposit> deposits = [];
    private int windowsLeft;
    private bool hasOrder;
    private bool isGuest;

    public void StartRound()
    {
        deposits.Clear();
        hasOrder = false;
        isGuest = false;
    }

    /// <summary>A guest has handed its report to the router.</summary>
    public void AwaitOrder()
    {
        isGuest = true;
        SwitchOffIn(pace.Window);
    }

    public void OnOrder()
    {
        hasOrder = true;
        alarms.Cancel(OpenWindow);
        SwitchOffIn(pace.Linger);
    }

    /// <summary>More may follow, or its receipt may be lost.</summary>
    public void OnEnvelope()
    {
        if (hasOrder)
        {
            SwitchOffIn(pace.Linger);
        }
    }

    public void Keep(Deposit deposit)
    {
        deposits.Add(deposit);
        windowsLeft = WindowsToHandOver;
        if (!alarms.IsSet(HandOverInWindow))
        {
            AwaitWindow();
        }
    }

    public void OnHandedOver(SensorId guest) => deposits.RemoveAll(deposit => deposit.Guest == guest);

    private void AwaitWindow() => SetUnlessTooLate(pace.UntilNextWindow + (pace.Window / 10 * (1 + sensor.NextRandom())), HandOverInWindow);

    private void HandOverInWindow()
    {
        if (deposits.Count == 0)
        {
            return;
        }

        sensor.SetRadio(true);
        HandOver();
        SetUnlessTooLate(pace.Window / 3, HandOver);
        if (hasOrder)
        {
            SwitchOffIn(pace.Linger);
        }

        if (--windowsLeft > 0 && deposits.Count > 0)
        {
            AwaitWindow();
        }
    }

    // Past the router, whose queue may well outlast the window.
    private void HandOver()
    {
        deposits.ForEach(deposit => sensor.Send(deposit.Guest, new Handover(deposit.Order)));
        if (!pace.IsLossy)
        {
            deposits.Clear();
        }
    }

    private void OpenWindow()
    {
        sensor.SetRadio(true);
        SwitchOffIn(pace.Window);
    }

    private void SwitchOff()
    {
        if (!router.IsIdle)
        {
            SwitchOffIn(pace.Window / 2);
            return;
        }

        sensor.SetRadio(false);
        if (isGuest && !hasOrder)
        {
            SetUnlessTooLate(pace.UntilNextWindow, OpenWindow);
        }
    }

    private void SwitchOffIn(double seconds) => SetUnlessTooLate(seconds, SwitchOff);

    private void SetUnlessTooLate(double seconds, Action ring)
    {
        if (sensor.Now + seconds < pace.Curfew)
        {
            alarms.Set(seconds, ring);
        }
    }
}
