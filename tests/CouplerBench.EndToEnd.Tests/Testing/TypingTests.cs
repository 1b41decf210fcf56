using System.Collections.Concurrent;
using System.Text;
using CouplerBench.Cli.Shell;

namespace CouplerBench.EndToEnd.Tests.Testing;

/// <summary>A person at a terminal, who types something at each prompt as it appears.</summary>
public class TypingTests : Sandbox
{
    [Theory]
    [InlineData("A\n", "", "quit")]
    [InlineData("A", "\n", "quit")]
    [InlineData("A", "B", "", "quit")]
    [InlineData("A", "\nB\nC", "quit")]
    [InlineData("A", "", "", "quit")]
    public void Only_what_is_typed_at_a_prompt_answers_it(params string[] atEachPrompt)
    {
        using var person = new Person(atEachPrompt);
        using var output = new MemoryStream();
        var terminal = new Terminal(output, person, () => person.Keys) { Interactive = true };

        int exit = Cli.Program.Run(["run", Samples.FourPort, .. Sim(), "--db", Db], terminal, Clock, Needs.Cancel);

        Assert.Equal((0, atEachPrompt.Length), (exit, person.Prompts));
        Assert.Equal("A", Cb("runs", "--json").Lines.Single().Text("serial"));
    }

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    [InlineData("latin1", false)]
    public void Piped_serials_arrive_whole_in_any_encoding(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        using var piped = new PipedText(
            new MemoryStream([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("Ä-1\r\nµ2\r\n")])
        );

        Assert.Equal(("Ä-1", "µ2", null), (piped.ReadLine(), piped.ReadLine(), piped.ReadLine()));
    }

    [Fact]
    public void A_pattern_that_the_shell_left_alone_is_expanded()
    {
        Array.ForEach(["lot1/a.s4p", "lot2/b.s4p", "lot2/c.txt"], name => Write(Samples.Coupler(30), name));

        Assert.Equal(
            ["a", "b"],
            Cb("analyze", In("lot?/*.s4p"), "--json").Ok().Lines.Select(run => run.Text("serial"))
        );
        Cb("analyze", In("*.s3p")).Refuses("no file matches");
    }

    private sealed class Person(string[] script) : TextWriter
    {
        public KeyQueue Keys { get; } = new();

        public int Prompts { get; private set; }

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(string? value)
        {
            if (value?.EndsWith("`quit`): ") == true || value?.EndsWith("ready. ") == true)
            {
                Array.ForEach(script[Prompts++].Split('\n'), Keys.Lines.Add);
            }
        }
    }

    private sealed class KeyQueue : TextReader
    {
        public BlockingCollection<string> Lines { get; } = [];

        // A prompt that the person does not know ends the input, so that the test fails and does not hang.
        public override string? ReadLine() => Lines.TryTake(out string? line, TimeSpan.FromSeconds(30)) ? line : null;
    }
}
