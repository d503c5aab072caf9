using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>What a reader of the results must know to take them rightly. Each is null where there is nothing to say.</summary>
internal sealed class Caveats(StudyStatistics statistics)
{
    /// <summary>At the defaults the radio takes a ten-thousandth, and a five-hundredth when flooding.</summary>
    private const double TellingRadioShare = 0.2;

    private const string WhyNoBoundHolds = "since release 1.1 let a sensor count for a whole round and pay for a part";

    private readonly List<Row> runs = [.. statistics.Runs];

    public string? CutShort
    {
        get
        {
            var stopped = runs.FindAll(RunGroup.StoppedEarly);
            var cause = stopped.Exists(run => run.Long("mains_sensors") > 0)
                ? "stop.max_rounds, stop.when or the end of the last battery"
                : "stop.max_rounds or stop.when";
            return stopped.Count switch
            {
                0 => null,
                _ when runs.Count == 1 => $"{cause} ended the run early, so ≥ marks a lower bound.",
                _ => $"{cause} ended {stopped.Count:N0} of {runs.Count:N0} runs early. "
                    + "≥ marks a mean that is only a lower bound, with the number of runs cut short in brackets.",
            };
        }
    }

    public string? LeftOutOfShare
    {
        get
        {
            var goal = statistics.Goal;
            var beaten = runs.Count(goal.IsBoundBeatenIn);
            var unreachable = runs.Count(run => run[goal.Bound] is 0L && !goal.IsBoundBeatenIn(run));
            var harvesting = runs.Count(RunGroup.HasHarvest);
            var unknown = runs.Count(run => run[goal.Bound] is null) - harvesting;
            if (harvesting == runs.Count)
            {
                return null;
            }

            var whyUnknown = goal == Goal.Targets ? "without targets" : "whose bound wsn 1.0 stored only up to stop.max_rounds";
            string?[] reasons =
            [
                unreachable == 0 ? null : $"{unreachable:N0} in which no schedule could cover 95% of the {goal.Covered}",
                unknown == 0 ? null : $"{unknown:N0} {whyUnknown}",
                harvesting == 0 ? null : $"{harvesting:N0} with a harvest, for which no bound is computed",
                beaten == 0 ? null : $"{beaten:N0} for which no bound holds, {WhyNoBoundHolds}",
            ];
            var leftOut = unreachable + unknown + harvesting + beaten;
            return leftOut == 0 ? null
                : $"{goal.Share} leaves out {leftOut:N0} of {Wording.Count(runs.Count, "run")}: {string.Join(", and ", reasons.OfType<string>())}.";
        }
    }

    /// <summary>For a single run: its bound, and the share of it that was reached.</summary>
    public string BoundReached
    {
        get
        {
            var (run, goal) = (runs[0], statistics.Goal);
            if (RunGroup.HasHarvest(run))
            {
                return "not computed with a harvest";
            }

            if (goal.IsBoundBeatenIn(run))
            {
                return $"unknown, {WhyNoBoundHolds}";
            }

            var isCutShort = statistics.Of(statistics.Groups[0], goal.Lifetime)?.CutShort > 0;
            return run[goal.Bound] is long bound ? Wording.ShareOfBound(run.Int(goal.Lifetime), (int)bound, isCutShort) : $"≥ {run["lifetime_bound95"]}";
        }
    }

    public string? DrainedByRadio
    {
        get
        {
            var drained = runs.FindAll(run => RadioShare(run) >= TellingRadioShare);
            if (drained.Count == 0)
            {
                return null;
            }

            var share = $"{drained.Max(RadioShare):0%}";
            var extent = runs.Count == 1 ? $"The radio drew {share}" : $"In {drained.Count:N0} of {runs.Count:N0} runs the radio drew up to {share}";
            return $"{extent} of the energy used. So the radio empties the batteries, and not only sensing. "
                + $"A sensor whose battery runs out still covers its round. {AdviceOnRadio(drained)}";
        }
    }

    public string? LateDecisions
    {
        get
        {
            var late = runs.Sum(run => run.Long("late_decisions"));
            return late == 0 ? null
                : $"{late:N0} of {Wording.Count(runs.Sum(run => run.Long("decisions")), "decision")} outlasted the round, and "
                    + $"{(late == 1 ? "was" : "were")} given up. Sensors that waited for such a decision stayed awake. "
                    + "To leave enough time, raise round.seconds, or divide the field further, as with field.subregions = [4, 4].";
        }
    }

    public string? RecalledProtocols => ProtocolSources.CaveatFor(runs.Select(run => run.Text("protocol")).Distinct());

    public bool HasUnproven => runs.Exists(run => run.Long("unproven_decisions") > 0);

    /// <summary>Such as "40: 30 proven optimal; 10 heuristic".</summary>
    public string Decisions
    {
        get
        {
            var all = runs.Sum(run => run.Long("decisions"));
            var heuristic = runs.Sum(run => run["heuristic_decisions"] as long? ?? 0);
            var unproven = runs.Sum(run => run.Long("unproven_decisions"));
            var unrecorded = runs.Where(run => run["heuristic_decisions"] is null).Sum(run => run.Long("decisions") - run.Long("unproven_decisions"));
            var worstGap = runs.Select(run => run.Real("worst_gap")).DefaultIfEmpty().Max();
            (long Count, string Kind)[] kinds =
            [
                (all - heuristic - unproven - unrecorded, "proven optimal"),
                (heuristic, "heuristic, with no claim to be optimal"),
                (unproven, $"unproven at solver.max_nodes, with gaps up to {worstGap:0.00%}"),
                (unrecorded, "optimal or heuristic, which wsn 1.0 did not record"),
            ];
            var late = runs.Sum(run => run.Long("late_decisions"));
            var byKind = kinds.Where(kind => kind.Count > 0).ToList() switch
            {
                [] => "none by a solver",
                [var only] => $"{all:N0}, {(all == 1 ? "" : "all ")}{only.Kind}",
                var several => $"{all:N0}: {string.Join("; ", several.Select(kind => $"{kind.Count:N0} {kind.Kind}"))}",
            };
            return late == 0 ? byKind : $"{byKind}; but {late:N0} came too late";
        }
    }

    private static string AdviceOnRadio(List<Row> drained)
    {
        var listening = drained.FindAll(run => run.Real("listen_j") > 0);
        if (listening.Exists(run => run.Real("compute_s") > 0))
        {
            return "Radios pay for listening too, also while a leader computes. "
                + "Check compute.seconds, field.subregions, radio.chip and radio.switch_off against energy.initial.";
        }

        if (listening.Count > 0)
        {
            return "Radios pay for listening too. Check radio.chip, radio.switch_off, radio.jitter and round.seconds against energy.initial, "
                + "and that energy.active does not include the radio.";
        }

        return drained.Sum(run => run.Real("tx_j")) > drained.Sum(run => run.Real("rx_j"))
            ? "Sending costs d⁴ beyond radio.crossover, and a packet spans radio.range, or with radio.mode = \"direct\" its whole subregion. "
                + "Check these and field.subregions against energy.initial."
            : "Check radio.electronics, radio.info_bits, radio.mode and field.subregions against energy.initial.";
    }

    private static double RadioShare(Row run)
    {
        var radio = run.Real("tx_j") + run.Real("rx_j") + run.Real("listen_j");
        return radio == 0 ? 0 : radio / (radio + run.Real("active_j") + run.Real("sleep_j") + run.Real("compute_j"));
    }
}
