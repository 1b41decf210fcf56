using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Files.Touchstone;

/// <summary>Reads Touchstone line by line, straight from its bytes.</summary>
/// <param name="shape">The ports that the first rows show, and whether there were enough rows to be sure.</param>
internal sealed class TouchstoneReader(DataText text, ReadingLog log, (int Ports, bool Certain)? shape)
{
    private const int NoiseColumns = 5;
    private const int MostTitleLines = 100;

    private readonly TouchstoneHeader _header = new();
    private readonly TouchstoneComments _comments = new(log);
    private readonly List<double> _numbers = [];
    private readonly List<double> _scratch = [];
    private readonly List<int> _titleLines = [];
    private TouchstonePoints? _points;
    private int _pointLine;
    private int _noiseLines;

    // Where a problem is reported, if not on the line that was read last.
    private int? _problemLine;

    private static ReadOnlySpan<byte> Blanks => " \t\f;"u8;

    public Network Read()
    {
        while (text.TryReadLine(out var line))
        {
            try
            {
                ReadLine(line);
            }
            catch (InputException error)
            {
                throw Located(error);
            }
        }

        Network network;
        try
        {
            network = Finish();
        }
        catch (InputException error)
        {
            throw Located(error);
        }

        return _comments.Apply(network, statesReference: _header.ReferenceOhm.Count > 0);
    }

    private InputException Located(InputException error)
    {
        string cause =
            _header.Options is null
            && _points is not null
            && !error.Message.Contains("option line", StringComparison.Ordinal)
                ? " The option line is missing, so GHz was assumed. Put one such as \"# Hz S RI R 50\" above the data."
                : "";
        return InputException.At(text.Name, _problemLine ?? Math.Max(1, text.Line), error.Message + cause);
    }

    private void ReadLine(ReadOnlySpan<byte> line)
    {
        int comment = line.IndexOf((byte)'!');
        if (comment >= 0)
        {
            ReadComment(line[(comment + 1)..].Trim(Blanks), alone: line[..comment].Trim(Blanks).IsEmpty);
            line = line[..comment];
        }

        line = line.Trim(Blanks);
        if (line.IsEmpty || (_header.Section == TouchstoneSection.Information && line[0] != '['))
        {
            return;
        }

        if (_header.Section == TouchstoneSection.End)
        {
            throw new InputException("there is more after [End]. Keep one sweep in a file.");
        }

        if (line[0] == '[')
        {
            _header.ReadKeyword(DataText.Decode(line));
        }
        else if (line[0] == '#')
        {
            ReadOptions(DataText.Decode(line));
        }
        else if (_header.AwaitsReferences)
        {
            _header.AddReferences(DataText.Decode(line));
        }
        else if (_header.Section == TouchstoneSection.Noise)
        {
            ReadNoise(line);
        }
        else
        {
            ReadData(line);
        }
    }

    private void ReadOptions(string line)
    {
        if (_header.Options is null && _points is not null)
        {
            throw new InputException("the option line must come before the data.");
        }

        if (_header.Options is null && TouchstoneHeader.IsProse(line))
        {
            SkipTitle();
        }
        else if (_header.Options is null)
        {
            _header.ReadOptions(line);
        }
        else if (
            !_header
                .Options.Split(' ')
                .SequenceEqual(
                    line.Split([' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries),
                    StringComparer.OrdinalIgnoreCase
                )
        )
        {
            log.LeaveOut($"Line {text.Line} is a second option line, and only the first counts.");
        }
    }

    private void ReadComment(ReadOnlySpan<byte> comment, bool alone)
    {
        var label = "Port Impedance"u8;
        if (comment.StartsWith(label))
        {
            _comments.ReadPortImpedance(comment[label.Length..]);
        }
        else if (alone && Holds(comment) is > 2 and var count && count % 2 == 1)
        {
            log.LeaveOut($"Line {text.Line} is a comment that looks like a point, and was skipped.");
        }

        if (_points is null && !comment.StartsWith(label))
        {
            log.Comment(DataText.Decode(comment));
        }
    }

    /// <summary>How many numbers a line holds; none if it holds anything else.</summary>
    private int Holds(ReadOnlySpan<byte> line)
    {
        _scratch.Clear();
        return
            line is [(>= (byte)'0' and <= (byte)'9') or (byte)'+' or (byte)'.', ..]
            && NumberRow.TryRead(line, _scratch, out _)
            ? _scratch.Count
            : 0;
    }

    private void ReadNoise(ReadOnlySpan<byte> line)
    {
        if (Holds(line) != NoiseColumns)
        {
            throw new InputException("this line follows the noise data, but does not have its five numbers.");
        }

        _noiseLines++;
    }

    /// <summary>Before the option line, a line of words is a title that lost its "!".</summary>
    private void SkipTitle()
    {
        _titleLines.Add(text.Line);
        log.LeaveOut($"Line {text.Line} is not Touchstone and was skipped.");
        if (_titleLines.Count > MostTitleLines)
        {
            throw NotTouchstone();
        }
    }

    private InputException NotTouchstone()
    {
        _problemLine = _titleLines[0];
        return new InputException(
            "this is not a Touchstone file: "
                + "there is text here, and no option line such as \"# MHz S DB R 50\" before the data."
        );
    }

    private void ReadData(ReadOnlySpan<byte> line)
    {
        int before = _numbers.Count;
        if (!NumberRow.TryRead(line, _numbers, out string? word))
        {
            if (_points is not null || _header.Options is not null)
            {
                throw new InputException($"{PlainText.Quote(word)} is not a number.");
            }

            _numbers.Clear();
            SkipTitle();
            return;
        }

        if (_numbers.Count == 0)
        {
            return;
        }

        _points ??= Begin();
        _pointLine = before == 0 ? text.Line : _pointLine;
        if (
            before == 0
            && _header is { Version: null, Ports: 2 }
            && _numbers.Count == NoiseColumns
            && _numbers[0] * _header.HzPerUnit <= _points.LastHz
        )
        {
            (_header.Section, _noiseLines) = (TouchstoneSection.Noise, 1);
            _numbers.Clear();
        }
        else if (_numbers.Count > _points.NumbersPerPoint)
        {
            throw WrongCount(before > 0 ? before : _numbers.Count);
        }
        else if (_numbers.Count == _points.NumbersPerPoint)
        {
            _points.Add(_numbers);
            _numbers.Clear();
        }
    }

    private TouchstonePoints Begin()
    {
        if (_header.Options is null)
        {
            if (_titleLines.Count > 0)
            {
                throw NotTouchstone();
            }

            log.Warn(
                "The option line is missing, so GHz, magnitude and angle, and 50 ohm were assumed, "
                    + "as the format prescribes."
            );
        }

        int? named = TouchstoneHeader.PortsFromName(text.Name);
        if (_header.Ports is null && shape is (var ports, Certain: true) && named is not null && ports != named)
        {
            log.Warn(
                $"The name says {PlainText.Count(named.Value, "port")}, but the rows hold {ports}. The rows count."
            );
            named = ports;
        }

        _header.Ports ??= named ?? shape?.Ports;
        _header.Section = TouchstoneSection.Network;
        return new TouchstonePoints(_header);
    }

    private Network Finish()
    {
        if (_numbers.Count > 0)
        {
            throw WrongCount(_numbers.Count);
        }

        if (_points is null)
        {
            throw _header.Options is null && _titleLines.Count > 0
                ? NotTouchstone()
                : new InputException("the file holds no data points.");
        }

        var network = _points.ToNetwork();
        if (_header.Frequencies is { } announced && announced != network.FrequencyHz.Length)
        {
            throw new InputException(
                $"[Number of Frequencies] is {announced}, but the file holds {network.FrequencyHz.Length}. "
                    + "It may be cut short."
            );
        }

        string order =
            string.Join(' ', _points.Order.Take(16)).Replace('S', _header.Kind)
            + (_points.Order.Count > 16 ? " …" : "");
        log.Use("The first number of each point", $"frequency, in {Formats.Hertz(_header.HzPerUnit)[2..]}");
        log.Use("The pairs after it", $"{order}, as {_header.Format.Described()}");
        if (_noiseLines > 0)
        {
            log.Pass($"Noise parameters, on {PlainText.Count(_noiseLines, "line")}.");
        }

        return network;
    }

    private InputException WrongCount(int count)
    {
        _problemLine = _pointLine;
        return new InputException(
            $"the point that begins here has {count} numbers, "
                + $"but a {_header.Ports}-port point has {_points!.NumbersPerPoint}. "
                + "Check the line, and that the file's extension fits its ports."
        );
    }
}
