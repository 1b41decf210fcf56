using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;
using CouplerBench.Sequencing.Json;

namespace CouplerBench.Cli.Shell;

/// <summary>Results go to standard output; prompts, progress and warnings to standard error. No text reaches either with a control character in it.</summary>
internal sealed class Terminal(Stream output, TextWriter error, Func<TextReader> openInput)
{
    private const int BarWidth = 30;

    private readonly Lazy<BlockingCollection<string>> _lines = new(() => StartReading(openInput()));
    private string _progress = "";

    public bool ColourOutput { get; init; }

    public bool ColourErrors { get; init; }

    public bool ShowsProgress { get; init; }

    /// <summary>A person is typing, rather than a pipe.</summary>
    public bool Interactive { get; init; }

    public Stream Output => output;

    public static Terminal OfConsole()
    {
        var utf8 = new UTF8Encoding(false);
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = utf8;
        }

        // Of Windows' consoles, only Windows Terminal is sure to understand colour codes.
        bool colour = string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")) && Environment.GetEnvironmentVariable("TERM") != "dumb"
            && (!OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable("WT_SESSION") is not null);
        return new Terminal(
            new BufferedStream(Console.OpenStandardOutput(), 1 << 16),
            new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true },
            () => OperatingSystem.IsWindows() ? Console.In : new StreamReader(new FileStream(new(0, ownsHandle: false), FileAccess.Read, bufferSize: 0), utf8))
        {
            ColourOutput = colour && !Console.IsOutputRedirected,
            ColourErrors = colour && !Console.IsErrorRedirected,
            ShowsProgress = !Console.IsErrorRedirected,
            Interactive = !Console.IsInputRedirected,
        };
    }

    public void Result(string text) => Show([new Listing(text)]);

    public void Show(IEnumerable<Block> blocks)
    {
        EndProgress();
        foreach (string line in new TextLayout(ColourOutput).Lines(blocks))
        {
            output.Write(Encoding.UTF8.GetBytes(line + Environment.NewLine));
        }
    }

    public void ShowJson(Action<Utf8JsonWriter> members)
    {
        EndProgress();
        JsonWriting.Line(output, members);
    }

    public void Tell(string text, Tone tone = Tone.Plain)
    {
        EndProgress();
        Flush();
        foreach (string line in text.Split('\n'))
        {
            error.WriteLine(TextLayout.Paint(PlainText.Printable(line), tone, ColourErrors));
        }
    }

    public void Warn(string text) => Tell($"Warning: {text}", Tone.Caution);

    public void Problem(string text) => Tell(text, Tone.Bad);

    /// <summary>Null at the end of input.</summary>
    public string? Ask(string prompt, CancellationToken abort)
    {
        EndProgress();
        Flush();
        error.Write($"{PlainText.Printable(prompt)} ");
        string? line = null;
        try
        {
            return _lines.Value.TryTake(out line, Timeout.Infinite, abort) ? line : null;
        }
        finally
        {
            error.Write(Interactive && line is not null ? "" : Environment.NewLine);
        }
    }

    /// <summary>A line that the next output replaces.</summary>
    public void Status(string text)
    {
        if (ShowsProgress && text != _progress)
        {
            Flush();
            error.Write($"\r{text.PadRight(_progress.Length)}");
            _progress = text;
        }
    }

    public void Progress(string what, long done, long total)
    {
        int filled = (int)(BarWidth * done / Math.Max(1, total));
        Status($"{what} [{new string('#', filled).PadRight(BarWidth, '.')}] {done}/{total}");
    }

    public void Flush()
    {
        try
        {
            output.Flush();
        }
        catch (IOException)
        {
            // Whoever read the output has gone; what was stored stays stored.
        }
    }

    // A read cannot be cancelled, so it waits on a thread of its own.
    private static BlockingCollection<string> StartReading(TextReader input)
    {
        var lines = new BlockingCollection<string>(boundedCapacity: 10_000);
        void Read()
        {
            try
            {
                while (input.ReadLine() is { } line)
                {
                    lines.Add(line);
                }
            }
            catch (IOException)
            {
                // A terminal that was closed is the end of input.
            }

            lines.CompleteAdding();
        }

        new Thread(Read) { IsBackground = true }.Start();
        return lines;
    }

    private void EndProgress()
    {
        if (_progress.Length > 0)
        {
            error.Write($"\r{new string(' ', _progress.Length)}\r");
            _progress = "";
        }
    }
}
