using CouplerBench.Core.Sequences;
using CouplerBench.Files.Yaml;
using CouplerBench.Rf.Corrections;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Units;

namespace CouplerBench.Files.Sequences;

/// <summary>Reads steps. The two corrections unfold here into ordinary connect and measure steps.</summary>
internal sealed class StepReader
{
    private const int UsualPositions = 6;

    // `say` comes last, since other steps may carry one.
    private static readonly string[] Kinds =
    [
        "connect",
        "measure",
        "six-pairs",
        "adjust",
        "ask",
        "wait",
        "send",
        "say",
    ];

    private readonly DirectivityDefinition _definition;
    private readonly HookupReader _hookups;
    private readonly List<(YamlValue Where, Quantity Quantity)> _named = [];
    private Hookup? _hookup;

    public StepReader(YamlValue steps, DirectivityDefinition definition)
    {
        _definition = definition;
        _hookups = new HookupReader(
            steps.List().Any(step => step["connect"]["P4"].Exists || step["six-pairs"].Exists) ? 4 : 3
        );
        foreach (var step in steps.List())
        {
            Steps.AddRange(Read(step));
        }

        var measured = Measured;
        foreach (
            var (where, quantity) in _named.Where(named => Sound && !PathsOf(named.Quantity).Any(measured.Contains))
        )
        {
            where.Problem($"no hook-up in this sequence reaches {quantity.Word()}. {Needs(quantity)}");
        }

        if (Sound && steps.Exists && !Sequence.DecidingOf(Steps).Any())
        {
            Fail(
                steps,
                $"no step measures anything{(measured.Count > 0 ? " after the last `adjust`" : "")}. "
                    + "Add a `measure` step."
            );
        }
    }

    public List<Step> Steps { get; } = [];

    /// <summary>False once a step could not be read; what it would have measured is then unknown.</summary>
    public bool Sound { get; private set; } = true;

    public IEnumerable<Quantity> Named => _named.Select(named => named.Quantity);

    private HashSet<SignalPath> Measured => [.. Steps.OfType<MeasureStep>().SelectMany(step => step.Paths)];

    public List<Step> Finally(YamlValue steps)
    {
        var allowed = steps
            .List()
            .ToLookup(step =>
                KindOf(step) is "send" or "wait" or null || (KindOf(step) == "say" && step["prompt"].Flag() != true)
            );
        foreach (var step in allowed[false])
        {
            step.Problem("`finally` also runs after an abort, so it takes only send, wait, and say without a prompt.");
        }

        return [.. allowed[true].SelectMany(Read)];
    }

    private static string? KindOf(YamlValue step) =>
        Kinds.FirstOrDefault(kind => step.Entries?.Any(entry => Spelling.Fold(entry.Key) == kind) == true);

    private static InstrumentQuery? QueryOf(YamlValue step) =>
        step["from"].Exists || step["query"].Exists
            ? new InstrumentQuery(Spelling.Fold(step["from"].Required().Text() ?? ""), step["query"].Required().Query())
            : null;

    private AskStep Ask(YamlValue step)
    {
        string? unit = step["unit"].Text();
        var ask = new AskStep(
            step.Line,
            step["ask"].Text() is { Length: > 0 } name ? name : "answer",
            step["say"].Text(),
            unit
        )
        {
            Query = QueryOf(step),
            Expect = step["expect"].Text() is { } expected ? AskStep.YesOrNo(expected) ?? expected.Trim() : null,
            Min = step["min"].Read(text => AskStep.Number(text, unit)),
            Max = step["max"].Read(text => AskStep.Number(text, unit)),
        };
        string? problem =
            ask.Expect is not null && (ask.Min ?? ask.Max) is not null
                ? "give `expect` for a word, or `min` and `max` for a number, not both."
            : ask.Min > ask.Max ? "min is above max, so nothing could pass."
            : ask.Limits.Any() && ask.Name.AsSpan().ContainsAny('=', '[')
                ? "the name of an answer that is judged may hold neither = nor [."
            : null;
        if (problem is not null)
        {
            step.Problem(problem);
        }

        // Each question keeps its own answer, even if two have one name.
        var taken = Steps.OfType<AskStep>().Select(earlier => Spelling.Fold(earlier.Key)).ToList();
        var keys = Enumerable.Range(2, taken.Count + 1).Select(number => $"{ask.Name}-{number}").Prepend(ask.Name);
        return ask with { Key = keys.First(key => !taken.Contains(Spelling.Fold(key))) };
    }

    private IEnumerable<Step> Read(YamlValue step)
    {
        int line = step.Line;
        return KindOf(step) switch
        {
            "connect" => Connect(step.Section("connect", "say", "prompt")),
            "measure" => Measure(step.Section("measure", "if-bandwidth", "averages", "slide", "positions")),
            "six-pairs" => SixPairSteps(step.Section("six-pairs", "if-bandwidth", "averages", "prompt")),
            "adjust" => Adjust(step.Section("adjust", "say", "if-bandwidth", "averages")),
            "ask" => [Ask(step.Section("ask", "say", "unit", "expect", "min", "max", "from", "query"))],
            "wait" =>
            [
                new WaitStep(
                    line,
                    TimeSpan.FromSeconds(step.Section("wait")["wait"].Number(Dimension.Seconds, 0, 86400) ?? 0)
                ),
            ],
            "send" =>
            [
                new SendStep(
                    line,
                    step.Section("send", "to")["send"].Command() ?? "",
                    Spelling.Fold(step["to"].Text() ?? SendStep.Analyzer)
                ),
            ],
            "say" =>
            [
                new SayStep(line, step.Section("say", "prompt")["say"].Text() ?? "", step["prompt"].Flag() ?? false),
            ],
            _ => Fail(
                step,
                step.Entries is [var first, ..]
                    ? Spelling.Unknown("step", first.Key, Kinds)
                    : $"a step starts with {PlainText.List(Kinds, "or")} and a colon."
            ),
        };
    }

    private Step[] Connect(YamlValue step)
    {
        _hookup = _hookups.Read(step["connect"]);
        Sound &= _hookup is not null;
        var (say, prompt) = (step["say"].Text(), step["prompt"].Flag() ?? true);
        return _hookup is null ? [] : [new ConnectStep(step.Line, _hookup, say, prompt)];
    }

    private Step[] Measure(YamlValue step)
    {
        var named = step["measure"]
            .List()
            .Select(item => (Where: item, Quantity: item.Required().Word<Quantity>("quantity")))
            .ToList();
        var quantities = named.Select(item => item.Quantity).OfType<Quantity>().ToList();
        _named.AddRange(
            named.Where(item => item.Quantity is not null).Select(item => (item.Where, item.Quantity!.Value))
        );
        var (bandwidth, averages) = (SweepReader.IfBandwidth(step), SweepReader.Averages(step));
        if (_hookup is null || quantities.Count < named.Count)
        {
            return Fail(step, _hookup is null && Sound ? "`measure` needs a `connect` step before it." : null);
        }

        var measure = new MeasureStep(
            step.Line,
            _hookup,
            [.. quantities.SelectMany(PathsOf).Where(_hookup.Reaches).Distinct()],
            bandwidth,
            averages
        );
        if (measure.Paths.Count == 0)
        {
            return Fail(
                step,
                $"this hook-up ({_hookup}) cannot reach "
                    + $"{PlainText.List(quantities.Select(quantity => quantity.Word()), "or")}. "
                    + $"{Needs(quantities.FirstOrDefault())}"
            );
        }

        return step["slide"].Exists || step["positions"].Exists ? Slide(step, measure) : [measure];
    }

    /// <summary>
    /// A path that has not been read yet is read once first, so that the unit is known as it was found.
    /// </summary>
    private Step[] Adjust(YamlValue step)
    {
        if (step["adjust"].Required().Word<Quantity>("quantity") is not { } quantity || _hookup is not { } hookup)
        {
            return Fail(step, _hookup is null && Sound ? "`adjust` needs a `connect` step before it." : null);
        }

        var measured = Measured;
        var channels = Channel
            .All(quantity, _definition)
            .Where(channel =>
                channel.Paths(_definition) is var paths
                && (quantity == Quantity.Directivity ? hookup.Reaches(paths[0]) : paths.Any(hookup.Reaches))
                && paths.All(path => hookup.Reaches(path) || measured.Contains(path))
            )
            .ToList();
        if (channels.Count == 0)
        {
            return Fail(
                step,
                quantity == Quantity.Directivity
                    ? "directivity is adjusted in the hook-up for isolation, "
                        + "once an earlier step has measured the coupling."
                    : $"this hook-up ({hookup}) and the steps before it do not give {quantity.Word()}. "
                        + $"{Needs(quantity)}"
            );
        }

        _named.Add((step, quantity));
        List<SignalPath> live =
        [
            .. channels.SelectMany(channel => channel.Paths(_definition)).Where(hookup.Reaches).Distinct(),
        ];
        var sweep = new MeasureStep(step.Line, hookup, live, SweepReader.IfBandwidth(step), SweepReader.Averages(step));
        var adjust = new AdjustStep(sweep, quantity, channels, step["say"].Text());
        return measured.IsSupersetOf(live) ? [adjust] : [sweep with { IfBandwidthHz = null, Averages = null }, adjust];
    }

    private static Step[] Slide(YamlValue step, MeasureStep measure)
    {
        int count = step["positions"].Whole(4, 50) ?? UsualPositions;
        if (step["slide"].Required().Word<Port>("port") is not { } port)
        {
            return [measure];
        }

        if (!measure.Hookup.LoadedPorts.Contains(port) || !measure.Paths.Any(path => path.IsIsolation))
        {
            step["slide"]
                .Problem(
                    "a sliding load corrects isolation, on a port that has a load. "
                        + $"This step measures {PlainText.List(measure.Paths.Select(path => $"{path}"))} with "
                        + $"{measure.Hookup}."
                );
        }

        // The load was connected in its first position.
        Step Move(int number) =>
            new ConnectStep(
                step.Line,
                measure.Hookup,
                number == 1 ? null : $"Slide the load on {port} to position {number} of {count}.",
                Prompt: number > 1,
                new SlidePosition(port, number, count)
            );
        return
        [
            .. Enumerable
                .Range(1, count)
                .SelectMany(number => new[] { Move(number), measure with { SlidingPort = port } }),
        ];
    }

    private Step[] SixPairSteps(YamlValue step)
    {
        var loads = _hookups.Read(step["six-pairs"]);
        if (
            loads is null
            || loads.AnalyzerPorts.Any()
            || loads.Ports.Select(loads.End).Distinct().Count() < 4
            || Steps.Exists(earlier => earlier is MeasureStep { OneOfSixPairs: true })
        )
        {
            return Fail(
                step,
                loads is null
                    ? null
                    : "six-pairs comes once, and names each port's own characterised load: { P1: load-a, P2: load-b, "
                        + "P3: load-c, P4: load-d }."
            );
        }

        var (bandwidth, averages, prompt) = (
            SweepReader.IfBandwidth(step),
            SweepReader.Averages(step),
            step["prompt"].Flag() ?? true
        );
        var steps = new List<Step>();
        foreach (var (index, pair) in SixPairs.Pairs.Index())
        {
            _hookup = Hookup.Across(pair, 4, loads.End);
            SignalPath[] paths =
            [
                pair,
                pair.Reversed,
                SignalPath.Reflection(pair.From),
                SignalPath.Reflection(pair.To),
            ];
            steps.Add(
                new ConnectStep(
                    step.Line,
                    _hookup,
                    $"Pair {index + 1} of 6. Each load stays with its own port.",
                    prompt
                )
            );
            steps.Add(new MeasureStep(step.Line, _hookup, paths, bandwidth, averages) { OneOfSixPairs = true });
        }

        return [.. steps];
    }

    private IEnumerable<SignalPath> PathsOf(Quantity quantity) =>
        Channel.All(quantity, _definition).SelectMany(channel => channel.Paths(_definition)).Distinct();

    private string Needs(Quantity quantity)
    {
        var ends = PathsOf(quantity).Select(path => path.IsReflection ? $"{path.From}" : $"{path.From} and {path.To}");
        return $"It needs the analyzer on {PlainText.List(ends, "or on")}.";
    }

    private Step[] Fail(YamlValue where, string? problem)
    {
        Sound = false;
        if (problem is not null)
        {
            where.Problem(problem);
        }

        return [];
    }
}
