using System.Globalization;
using System.Numerics;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Rf.Files.Citi;

/// <summary>One DATA line of a CITIfile, and the numbers of its block.</summary>
internal sealed record CitiArray(string Name, PairFormat Format, bool HasPhase)
{
    public NumberColumn Numbers { get; } = new();

    public int Width => HasPhase ? 2 : 1;

    public string Described =>
        HasPhase ? Format.Described()
        : Format == PairFormat.DecibelAngle ? "dB"
        : "linear magnitude";

    public Complex[] ToValues() =>
        [
            .. Enumerable
                .Range(0, Numbers.Count / Width)
                .Select(i => Format.Value(Numbers[i * Width], HasPhase ? Numbers[(i * Width) + 1] : 0)),
        ];
}

/// <summary>One package of a CITIfile: its variables, their lists of values, and then a block for each array.</summary>
internal sealed class CitiPackage(DataText text, ReadingLog log)
{
    private readonly List<(string Name, int Count)> _variables = [];
    private readonly List<NumberColumn> _lists = [];
    private int _blocks;

    // The keyword that closes the list or block that is open.
    private string? _awaited;

    public string Name { get; private set; } = "";

    public List<CitiArray> Arrays { get; } = [];

    private long Rows => _variables.Aggregate(1L, (rows, variable) => Math.Min(rows * variable.Count, int.MaxValue));

    public void Read(string line)
    {
        string[] words = line.Split([' ', '\t', ';', '\u00A0'], StringSplitOptions.RemoveEmptyEntries);
        string keyword = words[0].ToUpperInvariant();
        if (_awaited is null)
        {
            ReadKeyword(keyword, words);
        }
        else if (keyword == _awaited && words.Length == 1)
        {
            _awaited = null;
        }
        else if (_awaited == "SEG_LIST_END")
        {
            ReadSegment(words);
        }
        else
        {
            var (column, width) =
                _awaited == "END" ? (Arrays[_blocks - 1].Numbers, Arrays[_blocks - 1].Width) : (_lists[^1], 1);
            string[] cells = line.Split([',', ' ', '\t', ';', '\u00A0'], StringSplitOptions.RemoveEmptyEntries);
            if (cells.Length != width)
            {
                throw text.Refusal(
                    $"{PlainText.Quote(line)} should be {PlainText.Count(width, "number")}, or {_awaited}."
                );
            }

            Array.ForEach(cells, cell => column.Add(Number(cell)));
        }
    }

    public void RequireWhole()
    {
        if (_awaited is not null || _blocks < Arrays.Count)
        {
            throw text.Refusal(
                $"the file is cut short: {_awaited ?? $"the block of {PlainText.Printable(Arrays[_blocks].Name)}"} "
                    + "is missing. Save it again."
            );
        }

        if (Arrays.Find(array => array.Numbers.Count != Rows * array.Width) is { } wrong)
        {
            throw log.Refusal(
                $"{PlainText.Printable(wrong.Name)} has {wrong.Numbers.Count / wrong.Width} rows, "
                    + $"but VAR announces {Rows}."
            );
        }
    }

    public double[] FrequencyHz()
    {
        int at = _variables.FindIndex(variable => variable.Name.StartsWith("freq", StringComparison.OrdinalIgnoreCase));
        if (at < 0 || _variables[at].Count != Rows)
        {
            var swept = _variables
                .Where((variable, i) => i != at && (variable.Count > 1 || at < 0))
                .Select(variable => PlainText.Quote(variable.Name));
            throw log.Refusal(
                "it sweeps "
                    + $"{PlainText.List(swept.DefaultIfEmpty("nothing"))}{(at < 0 ? ", and not" : " as well as")} "
                    + "frequency. Save one frequency sweep."
            );
        }

        if (_lists.Count != _variables.Count || _lists[at].Count != Rows)
        {
            string seen = _lists.Count != _variables.Count ? "their list is missing" : $"{_lists[at].Count} are listed";
            throw log.Refusal($"VAR announces {Rows} frequencies, but {seen}.");
        }

        var axis = new FrequencyList();
        if (_lists[at].Values.Select(axis.Add).FirstOrDefault(problem => problem is not null) is { } problem)
        {
            throw log.Refusal(problem);
        }

        return axis.ToArray();
    }

    private void ReadKeyword(string keyword, string[] words)
    {
        switch (keyword, words)
        {
            case ("NAME", _):
                Name = string.Join(' ', words[1..]);
                break;
            case ("VAR", [_, var name, _, var count]):
                _variables.Add((name, Count(count)));
                break;
            case ("DATA", [_, .. var name, var format]) when name.Length > 0:
                Arrays.Add(ArrayOf(string.Concat(name), format.ToUpperInvariant()));
                break;
            case ("VAR_LIST_BEGIN" or "SEG_LIST_BEGIN", [_]):
                _lists.Add(new NumberColumn());
                _awaited = keyword.Replace("BEGIN", "END", StringComparison.Ordinal);
                break;
            case ("BEGIN", [_]):
                if (++_blocks > Arrays.Count)
                {
                    throw text.Refusal("no DATA line announces this block.");
                }

                _awaited = "END";
                break;
            case ("COMMENT" or "CONSTANT", _):
                log.Comment(string.Join(' ', words[1..]));
                break;
            default:
                throw text.Refusal($"{PlainText.Quote(string.Join(' ', words))} is not a line of a CITIfile's header.");
        }
    }

    private CitiArray ArrayOf(string name, string format) =>
        format switch
        {
            "RI" => new(name, PairFormat.RealImaginary, HasPhase: true),
            "MA" or "MAGANGLE" => new(name, PairFormat.MagnitudeAngle, HasPhase: true),
            "DBANGLE" => new(name, PairFormat.DecibelAngle, HasPhase: true),
            "MAG" => new(name, PairFormat.MagnitudeAngle, HasPhase: false),
            "DB" => new(name, PairFormat.DecibelAngle, HasPhase: false),
            _ => throw text.Refusal(Spelling.Unknown("format", format, ["RI", "MAGANGLE", "DBANGLE", "MAG", "DB"])),
        };

    private void ReadSegment(string[] words)
    {
        if (
            words is not [var keyword, var start, var stop, var count]
            || !keyword.Equals("SEG", StringComparison.OrdinalIgnoreCase)
            || _lists[^1].Count + Count(count) > Math.Min(Rows, DataFile.MaxPoints)
        )
        {
            throw text.Refusal(
                "a segment reads like \"SEG start stop points\", with no more points than VAR announces."
            );
        }

        Array.ForEach(
            FrequencyAxis.Create(Number(start), Number(stop), Count(count), logarithmic: false),
            _lists[^1].Add
        );
    }

    private double Number(string word)
    {
        if (!NumberRow.TryParse(word, out double value))
        {
            throw text.Refusal($"{PlainText.Quote(word)} is not a number.");
        }

        return value;
    }

    private int Count(string word)
    {
        if (
            !int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
            || count is not (> 0 and <= DataFile.MaxPoints)
        )
        {
            throw text.Refusal($"{PlainText.Quote(word)} is not a count from 1 to {DataFile.MaxPoints}.");
        }

        return count;
    }
}
