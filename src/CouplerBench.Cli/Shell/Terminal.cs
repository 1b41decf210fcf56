using System.Text;
using System.Text.Json;
using CouplerBench.Files.Json;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;

namespace CouplerBench.Cli.Shell;

/// <summary>
/// Results go to standard output; prompts, progress and warnings to standard error.
/// No text reaches either with a control character in it.
/// </summary>
internal sealed class Terminal(Stream output, TextWriter error, Func<TextReader> openInput)
{
    private const int BarWidth = 30;

    private readonly Keyboard _keyboard = new(openInput);
    private string _progress = "";
    private bool _framed;

    public bool ColourOutput { get; init; }

    public bool ColourErrors { get; init; }

    public bool ShowsProgress { get; init; }

    /// <summary>The cursor can be moved.</summary>
    public bool Redraws { get; init; }

    /// <summary>A person is typing, rather than a pipe.</summary>
    public bool Interactive { get; init; }

    public Stream Output => output;

    /// <summary>Why results could not be written, if some could not.</summary>
    public string? OutputFailure { get; private set; }

    public static Terminal OfConsole()
    {
        var utf8 = new UTF8Encoding(false);
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = utf8;
        }

        // Of Windows' consoles, only Windows Terminal is sure to understand colour codes.
        bool codes =
            Environment.GetEnvironmentVariable("TERM") != "dumb"
            && (!OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable("WT_SESSION") is not null);
        bool colour = codes && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        return new Terminal(
            new BufferedStream(Console.OpenStandardOutput(), 1 << 16),
            new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true },
            OpenInput
        )
        {
            ColourOutput = colour && !Console.IsOutputRedirected,
            ColourErrors = colour && !Console.IsErrorRedirected,
            ShowsProgress = !Console.IsErrorRedirected,
            Redraws = codes,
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

    public void ShowJson<T>(T value)
    {
        EndProgress();
        JsonOutput.Line(output, value);
    }

    public void Tell(string text, Tone tone = Tone.Plain) =>
        Tell(text.Split('\n').Select(line => new Paragraph(line, tone)));

    public void Tell(IEnumerable<Paragraph> lines)
    {
        EndProgress();
        Flush();
        WriteError(
            string.Concat(
                lines.Select(line =>
                    TextLayout.Paint(PlainText.Printable(line.Text), line.Tone, ColourErrors) + Environment.NewLine
                )
            )
        );
    }

    public void Warn(string text) => Tell($"Warning: {text}", Tone.Caution);

    public void Warn(Problem problem) => Warn(problem.ToString());

    public void Problem(string text) => Tell(text, Tone.Bad);

    public void Problem(Problem problem) => Problem(problem.ToString());

    /// <summary>Null at the end of input.</summary>
    public string? Ask(string prompt, CancellationToken abort)
    {
        EndProgress();
        Flush();
        WriteError($"{PlainText.Printable(prompt)} ");
        string? line = null;
        try
        {
            return line = _keyboard.Take(abort);
        }
        finally
        {
            WriteError(Interactive && line is not null ? "" : Environment.NewLine);
        }
    }

    /// <summary>For a question about the bench. What a person typed before seeing it answers nothing.</summary>
    public string? AskFresh(string prompt, CancellationToken abort)
    {
        DropEarlyInput(abort);
        return Ask(prompt, abort);
    }

    public void DropEarlyInput(CancellationToken abort)
    {
        foreach (
            string early in Interactive
                ? _keyboard.TakeEarly(abort).FindAll(line => !string.IsNullOrWhiteSpace(line))
                : []
        )
        {
            Tell($"{PlainText.Quote(early)} came too early, and was ignored.", Tone.Caution);
        }
    }

    /// <summary>
    /// A line, if one has been typed. A pipe is waited for, so that it stays in step with the prompts.
    /// </summary>
    public string? Poll(CancellationToken abort)
    {
        string? line = _keyboard.Take(abort, Interactive ? 10 : Timeout.Infinite);
        if (line is null && _keyboard.Ended)
        {
            throw new OperationCanceledException();
        }

        return line;
    }

    /// <summary>
    /// Lines that replace the last such lines. Without control codes, only the last of them is shown.
    /// </summary>
    public void Redraw(IReadOnlyList<Paragraph> lines)
    {
        if (!ShowsProgress || !Redraws)
        {
            Status(lines[^1].Text);
            return;
        }

        // The cursor waits at the frame's top, so an Enter that is echoed only moves the next frame down by a line.
        var painted = lines.Select(line =>
            $"{TextLayout.Paint(PlainText.Printable(line.Text), line.Tone, ColourErrors)}\e[K\n"
        );
        WriteError($"\r{string.Concat(painted)}\e[{lines.Count}A");
        _framed = true;
    }

    /// <summary>Typed without being shown.</summary>
    public string? AskSecret(string prompt, CancellationToken abort)
    {
        if (!Interactive)
        {
            return Ask(prompt, abort);
        }

        Tell($"{prompt} (it is not shown)");
        static string Read()
        {
            string typed = "";
            while (Console.ReadKey(intercept: true) is { Key: not ConsoleKey.Enter } key)
            {
                typed = key.Key == ConsoleKey.Backspace ? typed[..Math.Max(0, typed.Length - 1)] : typed + key.KeyChar;
            }

            return typed;
        }

        return Task.Run(Read).WaitAsync(abort).GetAwaiter().GetResult();
    }

    /// <summary>A line that the next output replaces.</summary>
    public void Status(string text)
    {
        EndFrame();
        if (ShowsProgress && text != _progress)
        {
            Flush();
            WriteError($"\r{text.PadRight(_progress.Length)}");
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
        catch (IOException failure)
        {
            // What was stored stays stored, so the work goes on.
            OutputFailure = failure.Message;
        }
    }

    // A console's input is typed text. A pipe's is bytes, which Windows would read by its old code page.
    private static TextReader OpenInput() =>
        OperatingSystem.IsWindows() && !Console.IsInputRedirected
            ? Console.In
            : new PipedText(
                OperatingSystem.IsWindows()
                    ? Console.OpenStandardInput()
                    : new FileStream(new(0, ownsHandle: false), FileAccess.Read, bufferSize: 0)
            );

    // A terminal that was closed must not stop a unit's clean-up.
    private void WriteError(string text)
    {
        try
        {
            error.Write(text);
        }
        catch (IOException)
        {
            // Nobody is left to tell.
        }
    }

    private void EndFrame()
    {
        WriteError(_framed ? "\e[J" : "");
        _framed = false;
    }

    private void EndProgress()
    {
        EndFrame();
        if (_progress.Length > 0)
        {
            WriteError($"\r{new string(' ', _progress.Length)}\r");
            _progress = "";
        }
    }
}
