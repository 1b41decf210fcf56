using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Rf.Files.Citi;

/// <summary>CITIfile, as analyzers and circuit simulators write it.</summary>
internal sealed partial class CitiFormat : IDataFormat
{
    public bool Recognises(DataText text) =>
        text.FirstLines()
            .FirstOrDefault(line => line[0] is not ('!' or '#'))
            ?.StartsWith("CITIFILE", StringComparison.OrdinalIgnoreCase) == true;

    public Network Read(DataText text, ReadingLog log)
    {
        var packages = new List<CitiPackage>();
        while (text.TryReadLine(out var bytes))
        {
            string line = DataText.Decode(bytes).Trim(' ', '\t', ';', ',', '\u00A0');
            if (line.StartsWith("CITIFILE", StringComparison.OrdinalIgnoreCase))
            {
                packages.Add(new CitiPackage(text, log));
            }
            else if (line is ['!' or '#', .. var comment])
            {
                log.Comment(comment.Trim());
            }
            else if (line.Length > 0)
            {
                (packages.LastOrDefault() ?? throw text.Refusal("a CITIfile starts with the word CITIFILE.")).Read(
                    line
                );
            }
        }

        packages.ForEach(package => package.RequireWhole());
        var withData = packages.FindAll(package => package.Arrays.Exists(array => Parameter(array) is not null));
        foreach (var other in packages.Except(withData))
        {
            log.LeaveOut($"The package {PlainText.Quote(other.Name)} holds no S-parameters, and was left out.");
        }

        // An analyzer saves a trace's memory as a package of its own, beside the data.
        var live = withData.FindAll(package => !package.Name.Contains("MEMORY", StringComparison.OrdinalIgnoreCase));
        foreach (var memory in live.Count > 0 ? withData.Except(live) : [])
        {
            log.LeaveOut($"The package {PlainText.Quote(memory.Name)} is a stored trace, and was left out.");
        }

        var names = packages.SelectMany(package => package.Arrays).Select(array => array.Name).Take(5);
        if (withData.Count == 0)
        {
            throw log.Refusal(
                "it holds no single-ended S-parameters, only "
                    + $"{PlainText.Printable(PlainText.List(names.DefaultIfEmpty("a header")))}. Save S-parameters."
            );
        }

        return ToNetwork(live.Count > 0 ? live : withData, log);
    }

    private static SParameter? Parameter(CitiArray array) =>
        ParameterName().Match(array.Name) is { Success: true } match
            ? new SParameter(
                int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture),
                int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture)
            )
            : null;

    private static Network ToNetwork(List<CitiPackage> packages, ReadingLog log)
    {
        double[] axis = packages[0].FrequencyHz();
        var parameters = new Dictionary<SParameter, Complex[]>();
        var magnitudeOnly = new HashSet<SParameter>();
        var impedances = new Dictionary<int, double>();
        var others = new List<string>();
        log.Use("VAR FREQ", "frequency, in Hz");
        foreach (var package in packages)
        {
            if (!FrequencyAxis.Same(axis, package.FrequencyHz()))
            {
                throw log.Refusal("its packages have different frequencies. Save each in a file of its own.");
            }

            foreach (var array in package.Arrays)
            {
                if (Parameter(array) is { } parameter)
                {
                    log.Use($"DATA {array.Name}", $"{parameter}, as {array.Described}");
                    magnitudeOnly.UnionWith(array.HasPhase ? [] : [parameter]);
                    if (parameters.ContainsKey(parameter))
                    {
                        throw log.Refusal($"{parameter} appears more than once. Keep one of them.");
                    }

                    parameters[parameter] = array.ToValues();
                }
                else if (PortImpedance().Match(array.Name) is { Success: true } port)
                {
                    log.Use($"DATA {array.Name}", "the port's reference impedance");
                    impedances[int.Parse(port.Groups[1].Value, CultureInfo.InvariantCulture)] = OneRealValue(
                        array.ToValues()
                    );
                }
                else
                {
                    others.Add(PlainText.Printable(array.Name));
                }
            }
        }

        if (others.Count > 0)
        {
            log.LeaveOut($"Arrays left out, since they are no single-ended S-parameters: {PlainText.List(others)}.");
        }

        int ports = parameters.Keys.Max(parameter => Math.Max(parameter.Source, parameter.Receiver));
        if (ports > DataFile.MaxPorts)
        {
            throw log.Refusal($"{ports} ports; the limit is 1 to {DataFile.MaxPorts}.");
        }

        return new Network(
            ports,
            axis,
            parameters,
            [.. Enumerable.Range(1, ports).Select(port => impedances.GetValueOrDefault(port, 50))]
        )
        {
            Format = "CITIfile",
            MagnitudeOnly = magnitudeOnly,
            StatesImpedance = impedances.Count > 0,
            HoldsChosenTraces = true,
        };
    }

    // An impedance that was written in dB comes back with the rounding of its digits.
    private static double OneRealValue(Complex[] values) =>
        values[0].Real > 0
        && Array.TrueForAll(values, value => (value - values[0].Real).Magnitude < 1e-5 * values[0].Real)
            ? Math.Round(values[0].Real, 3)
            : double.NaN;

    [GeneratedRegex(
        @"^S(?:\[(?<1>[1-9][0-9]?),(?<2>[1-9][0-9]?)\]|(?<1>[1-9])(?<2>[1-9]))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ParameterName();

    [GeneratedRegex(@"^PortZ\[([1-9][0-9]?)\]$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PortImpedance();
}
