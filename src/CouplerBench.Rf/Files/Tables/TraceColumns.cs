using System.Numerics;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Files.Tables;

/// <summary>The columns that belong to one S-parameter, and how they make its complex values.</summary>
internal sealed class TraceColumns(SParameter parameter, List<TableColumn> columns, ReadingLog log)
{
    private const double UsualOhm = 50;

    private readonly HashSet<TableColumn> _used = [];

    public bool HasPhase { get; private set; }

    private bool IsReflection => parameter.Source == parameter.Receiver;

    public static string Labels(IEnumerable<TableColumn> columns) =>
        columns.Skip(4).Any()
            ? $"{string.Join(", ", columns.Take(3).Select(column => column.Label))} and {columns.Count() - 3} more"
            : PlainText.List(columns.Select(column => column.Label));

    /// <summary>Null if no column gives a magnitude.</summary>
    public Complex[]? Read(bool lastRowFirst)
    {
        if (ValueOfRow() is not { } value)
        {
            return null;
        }

        int rows = columns[0].Values.Count;
        var values = new Complex[rows];
        for (int row = 0; row < rows; row++)
        {
            values[lastRowFirst ? rows - 1 - row : row] = value(row);
        }

        foreach (var spare in columns.Except(_used))
        {
            if (
                spare.Title.Part == ColumnPart.Decibels
                && Enumerable
                    .Range(0, rows)
                    .All(row => Math.Abs(Decibel.Loss(Decibel.Abs(value(row))) + spare.Values[row]) < 0.02)
            )
            {
                log.Pass($"Column {spare.Label}, which shows {parameter} once more.");
            }
            else
            {
                log.LeaveOut(
                    $"Columns left out, since {parameter} is read from others or they have no unit that is read: "
                        + $"{spare.Label}."
                );
            }
        }

        return values;
    }

    public InputException NoMagnitude()
    {
        if (columns.Exists(column => column.Title.IsLevel))
        {
            return log.Refusal(
                $"{Labels(columns)} holds levels, and levels need a reference sweep. "
                    + "Subtract the levels with a thru in the unit's place, and give the difference in dB."
            );
        }

        bool onlyPhase = columns.TrueForAll(column => column.Title.Part is ColumnPart.Degrees or ColumnPart.Radians);
        return log.Refusal(
            $"{Labels(columns)} {(columns.Count > 1 ? "give" : "gives")} no magnitude with a unit"
                + (onlyPhase ? ", only a phase. " : ". ")
                + "Title the column like \"S21 (dB)\", or save the trace in Log Mag."
        );
    }

    private Func<int, Complex>? ValueOfRow()
    {
        if (Find(ColumnPart.Real) is { } real && Find(ColumnPart.Imaginary) is { } imaginary)
        {
            var (re, im) = (Use(real, "real part"), Use(imaginary, "imaginary part"));
            HasPhase = true;
            return row => new Complex(re[row], im[row]);
        }

        if (Magnitude() is { } magnitude)
        {
            var (degrees, radians) = (Find(ColumnPart.Degrees), Find(ColumnPart.Radians));
            var angle = (degrees ?? radians) is { } column
                ? Use(column, degrees is null ? "phase, in radians" : "phase, in degrees")
                : null;
            HasPhase = angle is not null;
            return row =>
                Decibel.Polar(
                    magnitude(row),
                    angle is null ? 0
                        : degrees is null ? double.RadiansToDegrees(angle[row])
                        : angle[row]
                );
        }

        if (
            IsReflection
            && Find(ColumnPart.Resistance) is { } resistance
            && Find(ColumnPart.Reactance) is { } reactance
        )
        {
            var (r, x) = (Use(resistance, "resistance, in ohms"), Use(reactance, "reactance, in ohms"));
            log.Warn(
                $"{parameter} is given as an impedance in ohms, and was turned into a reflection at {UsualOhm} ohm."
            );
            HasPhase = true;
            return row => new Complex(r[row] - UsualOhm, x[row]) / new Complex(r[row] + UsualOhm, x[row]);
        }

        var swr =
            IsReflection && Find(ColumnPart.Vswr) is { } ratio && ratio.Values.Values.All(value => value >= 1)
                ? Use(ratio, "VSWR")
                : null;
        return swr is null ? null : row => Decibel.Rho(swr[row]);
    }

    private Func<int, double>? Magnitude()
    {
        var linear = Find(ColumnPart.Magnitude);
        bool negative = linear?.Values.Values.Any(value => value < 0) == true;
        var level = ScreenTrace() ?? Find(ColumnPart.Decibels);
        if (level is null && negative && linear!.Values.Values.Average() < 0)
        {
            log.Warn($"The column {linear.Label} has no unit. Its numbers are negative, so they were read as dB.");
            level = linear;
        }

        if (level is null)
        {
            var values = linear is null || negative ? null : Use(linear, "linear magnitude");
            return values is null ? null : row => values[row];
        }

        // A column of zeros is a placeholder, not a lossless path.
        if (level.Values.Values.All(value => value == 0))
        {
            Use(level, "nothing, since it holds only zeros");
            return _ => 0;
        }

        double sign = SignOf(level);
        var db = Use(level, sign < 0 ? "loss, in dB" : "magnitude, in dB");
        return row => Decibel.Magnitude(-sign * db[row]);
    }

    /// <summary>
    /// People tabulate a passive part's loss as a positive number. A title that says more is believed.
    /// </summary>
    private double SignOf(TableColumn level)
    {
        if (Quantile.Of(level.Values.Count, row => level.Values[row], quantile: 0.6) <= 0)
        {
            return 1;
        }

        if (level.Title.IsLoss || (level.Title is { Parameter: null, IsGain: false, Part: ColumnPart.Decibels }))
        {
            log.Warn("The dB values are positive, so they were read as losses.");
            return -1;
        }

        log.Warn(
            $"The column {level.Label} holds positive dB, which is gain, and no coupler has that. "
                + "A loss needs its minus sign."
        );
        return 1;
    }

    /// <summary>A screen's trace has a second column, which is zero unless it was a Smith or a polar chart.</summary>
    private TableColumn? ScreenTrace()
    {
        var formatted = columns.FindAll(column => column.Title.Part == ColumnPart.Formatted);
        bool told = formatted.Count < columns.Count;
        foreach (var second in formatted.Skip(told ? 0 : 1))
        {
            if (second.Values.Values.Any(value => value != 0))
            {
                throw NotLogMagnitude("has two numbers for each point, as a Smith or a polar chart has");
            }

            _used.Add(second);
            log.Pass($"The second column {second.Label}, which holds only zeros.");
        }

        if (told || formatted.Count == 0)
        {
            return null;
        }

        var values = formatted[0].Values.Values;
        if (values.Max() > 3 || values.Min() >= 0)
        {
            throw NotLogMagnitude("has positive values, so it is gain, or else phase, VSWR or a linear magnitude");
        }

        log.Warn("The file does not prove what its trace shows; it was read as dB.");
        return formatted[0];
    }

    private InputException NotLogMagnitude(string seen) =>
        log.Refusal(
            $"the formatted data {seen}. It is not a passive part's log-magnitude trace. "
                + "Save that, or save as Touchstone."
        );

    /// <summary>
    /// The one column of a kind. A trace that is on the screen twice is saved twice, and that is harmless.
    /// </summary>
    private TableColumn? Find(ColumnPart part)
    {
        var found = columns.FindAll(column => column.Title.Part == part);
        foreach (var again in found.Skip(1).Where(_used.Add))
        {
            if (
                !again
                    .Values.Values.Zip(found[0].Values.Values)
                    .All(pair => Math.Abs(pair.First - pair.Second) <= 1e-6 * Math.Abs(pair.Second))
            )
            {
                throw log.Refusal(
                    found[0].Title.Parameter is null
                        ? $"the columns {Labels(found)} are several traces, and their titles do not tell them apart. "
                            + "Title them like \"S21 (dB)\", or keep one trace in a file."
                        : $"{parameter} appears more than once with different values, in {Labels(found)}. "
                            + "Keep one of them."
                );
            }

            log.Pass($"Column {again.Label}, which shows {parameter} once more.");
        }

        return found.FirstOrDefault();
    }

    private NumberColumn Use(TableColumn column, string how)
    {
        _used.Add(column);
        log.Use($"Column {column.Label}", $"{parameter}, {how}");
        return column.Values;
    }
}
