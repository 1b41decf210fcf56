using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Line;

/// <summary>One operator's pass through the serials of a gauge study.</summary>
/// <param name="Serials">Those that are still to be measured, in the order to take them.</param>
public sealed record GaugeRound(string Operator, int Trial, IReadOnlyList<string> Serials)
{
    public string Instruction(int trials) =>
        $"Gauge study, trial {Trial} of {trials}: {Operator} measures {PlainText.Printable(Serials[0])} next.";
}

/// <summary>
/// Who measures what in a gauge study. Its progress is read from the stored runs, so it outlasts a restart.
/// </summary>
/// <param name="Lot">The study's name, which its runs carry as their lot.</param>
public sealed record GaugePlan(string Lot, IReadOnlyList<string> Serials, IReadOnlyList<string> Operators, int Trials)
{
    private const int MostTrials = 10;
    private const int MostNames = 50;

    public static GaugePlan Parse(Func<string, string?> option)
    {
        List<string> Names(string name)
        {
            var names = (option(name) ?? "")
                .Split([',', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Distinct(StringComparer.OrdinalIgnoreCase)
                .ToList();
            if (names.Count is < 2 or > MostNames)
            {
                throw new InputException($"A gauge study needs 2 to {MostNames} {name}, with commas between them.");
            }

            return names;
        }

        string lot =
            RunLabels.CleanLot(option("lot"))
            ?? throw new InputException("Give the study a name. Its runs carry that name as their lot.");
        var (serials, operators) = (Names("serials"), Names("operators"));
        if (!int.TryParse(option("trials") ?? "3", out int trials) || trials is < 2 or > MostTrials)
        {
            throw new InputException($"A gauge study needs 2 to {MostTrials} trials.");
        }

        return new GaugePlan(lot, serials, operators, trials);
    }

    public static int Done(IEnumerable<Run> runs, string serial, string @operator) =>
        runs.Count(run =>
            IsTrial(run) && run.Serial.Equals(serial, StringComparison.OrdinalIgnoreCase) && run.Operator == @operator
        );

    /// <summary>
    /// Only a measurement of its own is a trial. Judging it again, or importing its export, makes no other.
    /// </summary>
    public static bool IsTrial(Run run) =>
        run is { Judged: true, IsOfUnit: true, Source: null, Standing.Voided: false };

    public bool IsSameAs(GaugePlan other) =>
        Trials == other.Trials && Serials.SequenceEqual(other.Serials) && Operators.SequenceEqual(other.Operators);

    /// <summary>Null once the study is complete.</summary>
    public GaugeRound? Next(IReadOnlyList<Run> runs) =>
        (
            from trial in Enumerable.Range(1, Trials)
            from name in Operators
            let open = Shuffled(trial, name).Where(serial => Done(runs, serial, name) < trial).ToList()
            where open.Count > 0
            select new GaugeRound(name, trial, open)
        ).FirstOrDefault();

    /// <summary>
    /// Each round has its own order, so that nobody expects a reading and drift does not pass for a part.
    /// </summary>
    private string[] Shuffled(int trial, string @operator)
    {
        string[] serials = [.. Serials];
        new Random(trial + (MostTrials * @operator.Sum(letter => letter))).Shuffle(serials);
        return serials;
    }
}
