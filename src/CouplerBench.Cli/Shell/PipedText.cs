using System.Text;
using CouplerBench.Rf.Input;

namespace CouplerBench.Cli.Shell;

/// <summary>
/// Reads lines in whichever encoding a shell pipes: UTF-8, UTF-16 with or without its mark, or an old code page.
/// </summary>
internal sealed class PipedText(Stream input) : TextReader
{
    private readonly BufferedStream _bytes = new(input);
    private Encoding? _wide;
    private bool _started;
    private bool _afterReturn;
    private int? _held;

    /// <summary>Reading never goes past the line's end, so a person or a program is not waited for.</summary>
    public override string? ReadLine()
    {
        var line = new List<byte>();
        while (Unit() is { } unit)
        {
            bool skipped = unit == '\n' && _afterReturn;
            _afterReturn = unit == '\r';
            if (unit is '\r' or '\n' && !skipped)
            {
                return Decode([.. line]);
            }

            line.AddRange(
                skipped ? []
                : _wide is null ? [(byte)unit]
                : BitConverter.GetBytes((ushort)unit)
            );
        }

        return line.Count > 0 ? Decode([.. line]) : null;
    }

    protected override void Dispose(bool disposing)
    {
        _bytes.Dispose();
        base.Dispose(disposing);
    }

    private string Decode(byte[] line) =>
        (_wide is null ? TextEncoding.Decode(line) : Encoding.Unicode.GetString(line)).TrimStart('\uFEFF');

    private int? Unit()
    {
        int first = _held ?? _bytes.ReadByte();
        _held = null;
        bool deciding = !_started && first is not ('\r' or '\n');
        _started = true;
        if (first < 0 || (_wide is null && !deciding))
        {
            return first < 0 ? null : first;
        }

        int second = _bytes.ReadByte();
        _wide ??= (first, second) switch
        {
            (0xFF, 0xFE) or (_, 0) => Encoding.Unicode,
            (0xFE, 0xFF) or (0, _) => Encoding.BigEndianUnicode,
            _ => null,
        };
        _held = _wide is null ? second : null;
        return _wide is null ? first
            : second < 0 ? null
            : _wide == Encoding.Unicode ? first | (second << 8)
            : (first << 8) | second;
    }
}
