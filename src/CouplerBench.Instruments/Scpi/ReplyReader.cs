using System.Buffers.Binary;
using System.Globalization;
using CouplerBench.Instruments.Links;

namespace CouplerBench.Instruments.Scpi;

/// <summary>A reply without its framing. The bytes are valid until the next read.</summary>
public readonly record struct Reply(ReadOnlyMemory<byte> Bytes, bool IsBlock);

/// <summary>
/// Finds where an IEEE 488.2 reply ends: at the link's end mark, after a block's count, or at a line feed.
/// </summary>
internal sealed class ReplyReader(ITransport transport)
{
    /// <summary>Twice what 200,001 points take as text.</summary>
    public const int LargestReply = 32 << 20;

    private byte[] _buffer = new byte[1 << 16];
    private int _start;
    private int _end;
    private bool _ended;
    private bool _lineFeedMayFollow;

    private ReadOnlySpan<byte> Held => _buffer.AsSpan(_start.._end);

    public void Reset() => (_start, _end, _lineFeedMayFollow) = (0, 0, false);

    /// <summary>What came before a query was sent is no answer to it.</summary>
    public void DropEmptyLines()
    {
        if (Held.Contains((byte)'\n') && !Held.ContainsAnyExcept("\r\n"u8))
        {
            Reset();
        }
    }

    public Reply Read(Deadline deadline)
    {
        Begin(deadline);
        var reply = IsAtBlock(deadline) ? Block(deadline) : Line(deadline);
        Finish(deadline);
        return reply;
    }

    /// <summary>A reply of several blocks and then text, with a semicolon after each block.</summary>
    public List<Reply> ReadBlocks(Deadline deadline)
    {
        var parts = new List<Reply>();
        Begin(deadline);
        while (IsAtBlock(deadline))
        {
            parts.Add(Block(deadline));
            _start += Fill(1, deadline) && Held[0] == ';' ? 1 : 0;
        }

        _lineFeedMayFollow = false;
        parts.Add(Line(deadline));
        Finish(deadline);
        return parts;
    }

    private void Begin(Deadline deadline)
    {
        Held.CopyTo(_buffer);
        (_start, _end, _ended) = (0, Held.Length, false);
        SkipLeftovers(deadline);
    }

    private void Finish(Deadline deadline)
    {
        if (transport.HasEnd)
        {
            Fill(int.MaxValue, deadline);
            _start = _end;
        }
    }

    private bool IsAtBlock(Deadline deadline) =>
        Fill(1, deadline)
        && Held[0] == '#'
        && Fill(2, deadline)
        && (char.IsAsciiDigit((char)Held[1]) || Held[1] == 'A');

    // Not every instrument ends a block with a line feed, so it is skipped here instead of waited for there.
    private void SkipLeftovers(Deadline deadline)
    {
        while (Fill(1, deadline) && (Held[0] == 0 || (_lineFeedMayFollow && Held[0] is (byte)'\r' or (byte)'\n')))
        {
            _lineFeedMayFollow &= Held[0] != '\n';
            _start++;
        }

        _lineFeedMayFollow = false;
    }

    private Reply Line(Deadline deadline)
    {
        int searched = 0;
        while (transport.HasEnd ? !_ended : !Held[searched..].Contains((byte)'\n'))
        {
            searched = Held.Length;
            Fill(searched + 1, deadline);
        }

        int length = transport.HasEnd ? Held.Length : searched + Held[searched..].IndexOf((byte)'\n') + 1;
        return new Reply(Take(length).TrimEnd("\r\n"u8), IsBlock: false);
    }

    private Reply Block(Deadline deadline)
    {
        if (Held[1] == 'A')
        {
            // Hewlett-Packard's older header gives the length in two bytes.
            return Payload(4, Fill(4, deadline) ? BinaryPrimitives.ReadUInt16BigEndian(Held[2..]) : 0, deadline);
        }

        int digits = Held[1] - '0';
        if (digits == 0)
        {
            if (!transport.HasEnd)
            {
                throw new IOException(
                    "it sent a block of unstated length (#0), which this link cannot delimit; use VXI-11 or HiSLIP"
                );
            }

            Fill(int.MaxValue, deadline);
            return new Reply(Take(Held.EndsWith("\n"u8) ? Held.Length - 1 : Held.Length)[2..], IsBlock: true);
        }

        int header = 2 + digits;
        if (
            !Fill(header, deadline)
            || !int.TryParse(Held[2..header], NumberStyles.None, CultureInfo.InvariantCulture, out int length)
        )
        {
            throw new IOException("its block header is malformed");
        }

        return Payload(header, length, deadline);
    }

    private Reply Payload(int header, int length, Deadline deadline)
    {
        if (length > LargestReply || !Fill(header + length, deadline))
        {
            throw new IOException(
                length > LargestReply
                    ? $"it announced a block of {length} bytes, above the limit of {LargestReply}"
                    : $"its block ended before the {length} bytes it announced"
            );
        }

        _lineFeedMayFollow = !transport.HasEnd;
        return new Reply(Take(header + length)[header..], IsBlock: true);
    }

    private ReadOnlyMemory<byte> Take(int length)
    {
        _start += length;
        return _buffer.AsMemory(_start - length, length);
    }

    /// <summary>Reads until this many bytes are held; false if the message ends first.</summary>
    private bool Fill(int count, Deadline deadline)
    {
        while (Held.Length < count && !_ended)
        {
            if (_end == _buffer.Length)
            {
                if (_end > LargestReply)
                {
                    throw new IOException($"its reply is longer than the limit of {LargestReply} bytes");
                }

                Array.Resize(ref _buffer, _end * 2);
            }

            deadline.WaitUntil(_ =>
            {
                (int received, _ended) = transport.Read(_buffer.AsMemory(_end), deadline);
                _end += received;
                return received > 0 || _ended;
            });
        }

        return Held.Length >= count;
    }
}
