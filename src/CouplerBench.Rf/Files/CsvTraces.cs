using System.Numerics;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;
using Column = (CouplerBench.Rf.Files.CsvColumn Header, System.Collections.Generic.List<double> Values);

namespace CouplerBench.Rf.Files;

/// <summary>Turns a table's columns into S-parameters. Whatever it leaves out, it names in a warning.</summary>
internal sealed class CsvTraces(string name, List<string> warnings)
{
    private static readonly SParameter Transmission = new(2, 1);

    /// <param name="namesEveryTrace">
    /// A column without an S-parameter's name is then something else, such as a receiver.
    /// </param>
    public Network ToNetwork(double[] frequencyHz, List<Column> columns, bool namesEveryTrace)
    {
        bool named = namesEveryTrace || columns.Exists(column => column.Header.Parameter is not null);
        var readings = columns.FindAll(column => !column.Header.IsAside);
        bool byRole =
            !named && readings.Select(column => column.Header.Role).OfType<SParameter>().Distinct().Count() > 1;
        SParameter? Place(CsvColumn column) =>
            column.IsAside ? null
            : named ? column.Parameter
            : byRole ? column.Role
            : Transmission;
        LeaveOut(columns.FindAll(column => Place(column.Header) is null), "they name no trace that is read");

        var parameters = new Dictionary<SParameter, Complex[]>();
        var magnitudeOnly = new HashSet<SParameter>();
        foreach (
            var trace in columns
                .Where(column => Place(column.Header) is not null)
                .GroupBy(column => Place(column.Header)!.Value)
        )
        {
            (parameters[trace.Key], bool hasPhase) = Combine([.. trace]);
            if (!hasPhase)
            {
                magnitudeOnly.Add(trace.Key);
            }
        }

        int ports = parameters
            .Keys.Select(parameter => Math.Max(parameter.Receiver, parameter.Source))
            .DefaultIfEmpty(1)
            .Max();
        return new Network(ports, frequencyHz, parameters, [.. Enumerable.Repeat(50.0, ports)])
        {
            MagnitudeOnly = magnitudeOnly,
            Warnings = [.. warnings.Distinct()],
            StatesImpedance = false,
            TitledByRole = byRole,
        };
    }

    private static string Titles(List<Column> columns) =>
        PlainText.List(columns.Select(column => PlainText.Quote(column.Header.Title)));

    private void LeaveOut(List<Column> columns, string reason)
    {
        if (columns.Count > 0)
        {
            warnings.Add($"Columns left out, since {reason}: {Titles(columns)}.");
        }
    }

    private (Complex[] Values, bool HasPhase) Combine(List<Column> trace)
    {
        var parameter = trace[0].Header.Parameter;
        var known = trace.FindAll(column => column.Header.Part != ColumnPart.Unknown);
        if (known.DistinctBy(column => column.Header.Part).Count() < known.Count)
        {
            throw new InputException(
                parameter is null
                    ? $"{name}: the columns {Titles(trace)} are several traces, "
                        + "and their titles do not tell them apart. "
                        + "Title them like \"S21 (dB)\", or keep one trace in a file."
                    : $"{name}: {parameter} appears more than once, in {Titles(trace)}. Keep one of them."
            );
        }

        LeaveOut(trace.FindAll(column => column.Header.Part == ColumnPart.Unknown), "they have no unit that is read");
        List<double>? Part(ColumnPart part) => known.Find(column => column.Header.Part == part).Values;
        var (format, first, second) =
            Part(ColumnPart.Real) is { } real && Part(ColumnPart.Imaginary) is { } imaginary
                ? (PairFormat.RealImaginary, real, imaginary)
            : Part(ColumnPart.Decibels) is { } db
                ? (PairFormat.DecibelAngle, AsGain(db, parameter), Part(ColumnPart.Degrees))
            : Part(ColumnPart.Magnitude) is { } linear && linear.TrueForAll(value => value >= 0)
                ? (PairFormat.MagnitudeAngle, linear, Part(ColumnPart.Degrees))
            : throw new InputException(
                $"{name}: {Titles(trace)} gives no magnitude with a unit. Title the column like \"S21 (dB)\"."
            );
        return (
            [.. first.Select((value, i) => TouchstonePoints.Pair(format, value, second?[i] ?? 0))],
            second is not null
        );
    }

    /// <summary>People tabulate a passive part's loss as a positive number.</summary>
    private List<double> AsGain(List<double> db, SParameter? parameter)
    {
        if (db.TrueForAll(value => value == 0))
        {
            // A column of zeros is a placeholder, not a lossless path.
            return db.ConvertAll(_ => -Decibel.Loss(0));
        }

        if (parameter is null && db.TrueForAll(value => value >= 0))
        {
            warnings.Add("The dB values are positive, so they were read as losses.");
            return db.ConvertAll(value => -value);
        }

        return db;
    }
}
