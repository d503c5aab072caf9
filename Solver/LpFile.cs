using System.Globalization;
using WsnActors.Model;

namespace WsnActors.Solver;

/// <summary>
/// Writes a coverage program in CPLEX LP format, which glpsol --lp reads. OR-Tools' exporter would
/// do, but it prints coefficients to six digits, which changes a weight such as P².
/// </summary>
internal static class LpFile
{
    public const string Heading = "\\ The coverage program, written by wsn solve.";

    private const int TermsInLine = 10;

    public static void Write(CoverageProgram program, TextWriter lp)
    {
        lp.Write(Heading + "\n\\ Xj: the j-th sensor that can take part is active.");
        if (program.CountsSensors)
        {
            WriteFewestSensors(program, lp);
        }
        else
        {
            WritePapersProgram(program, lp);
        }

        lp.Write("End\n");
    }

    public static void Write(WeightedProgram program, TextWriter lp)
    {
        var sights = program.Sights;
        var sensors = Enumerable.Range(0, sights.Sensors).ToList();
        var points = Enumerable.Range(0, sights.Points).ToList();
        lp.Write(Heading + "\n\\ Xj_m: the j-th sensor that can take part is in mode m. Up: undercoverage of point p.\nMinimize\n cost:");
        WriteTerms(sensors.SelectMany(j => sights.Modes.Select(mode => Term(program.CostOf(j, mode), NameOf(j, mode)))), lp);
        WriteTerms(points.Select(p => Term(program.CostOfShortfall, $"U{p + 1}")).Append(Term(program.Offset, "ONE")), lp);
        lp.Write("Subject To\n constant: ONE = 1\n");
        foreach (var j in sensors)
        {
            lp.Write($" s{j + 1}:");
            WriteTerms(sights.Modes.Select(mode => $"+ {NameOf(j, mode)}").Append("<= 1"), lp);
        }

        foreach (var p in points)
        {
            lp.Write($" p{p + 1}:");
            var seers = sights.ByPoint[p].Select(seer => Term((double)seer.Weight / WeightedSights.Whole, NameOf(seer.Sensor, seer.Mode)));
            WriteTerms(seers.Append($"+ U{p + 1} >= {program.KOf(p)}"), lp);
        }

        lp.Write("General\n");
        WriteTerms(points.Select(p => $"U{p + 1}"), lp);
        lp.Write("Binary\n");
        WriteTerms(sensors.SelectMany(j => sights.Modes.Select(mode => NameOf(j, mode))), lp);
        lp.Write("End\n");

        static string NameOf(int sensor, SensingMode mode) => $"X{sensor + 1}_{mode.Number}";

        static string Term(double factor, string name) => FormattableString.Invariant($"{(factor < 0 ? '-' : '+')} {Math.Abs(factor):R} {name}");
    }

    private static void WritePapersProgram(CoverageProgram program, TextWriter lp)
    {
        var points = Enumerable.Range(1, program.Points).ToList();
        var over = program.OverWeight.ToString("R", CultureInfo.InvariantCulture);
        var under = program.UnderWeight.ToString("R", CultureInfo.InvariantCulture);
        lp.Write(" Tp, Up: overcoverage and undercoverage of primary point p.\nMinimize\n cost:");
        WriteTerms(SensorsOf(program).Select(sensor => $"+ 0 {sensor}").Concat(points.Select(p => $"+ {over} T{p} + {under} U{p}")), lp);
        WriteConstraints(program, p => $"- T{p} + U{p} = {program.K}", lp);

        lp.Write("General\n");
        var shortfalls = points.ConvertAll(p => $"U{p}");
        WriteTerms(points.Select(p => $"T{p}").Concat(program.K == 1 ? [] : shortfalls), lp);
        lp.Write("Binary\n");
        WriteTerms(SensorsOf(program).Concat(program.K == 1 ? shortfalls : []), lp);
    }

    private static void WriteFewestSensors(CoverageProgram program, TextWriter lp)
    {
        lp.Write(" A point that too few sensors see needs them all.\nMinimize\n cost:");
        WriteTerms(SensorsOf(program).Select(sensor => $"+ {sensor}"), lp);
        WriteConstraints(program, p => $">= {Math.Min(program.K, Bits.Count(program.Coverers[p - 1]))}", lp);
        lp.Write("Binary\n");
        WriteTerms(SensorsOf(program), lp);
    }

    /// <param name="ending">What follows the sum of a point's sensors. Points count from 1.</param>
    private static void WriteConstraints(CoverageProgram program, Func<int, string> ending, TextWriter lp)
    {
        // The format needs at least one constraint.
        lp.Write(program.Points == 0 ? "Subject To\n none: X1 >= 0\n" : "Subject To\n");
        for (var p = 1; p <= program.Points; p++)
        {
            lp.Write($" p{p}:");
            WriteTerms(Bits.In(program.Coverers[p - 1]).ToArray().Select(j => $"+ X{j + 1}").Append(ending(p)), lp);
        }
    }

    private static IEnumerable<string> SensorsOf(CoverageProgram program) => Enumerable.Range(1, program.Sensors).Select(j => $"X{j}");

    private static void WriteTerms(IEnumerable<string> terms, TextWriter lp)
    {
        foreach (var line in terms.Chunk(TermsInLine))
        {
            lp.Write($" {string.Join(' ', line)}\n");
        }
    }
}
