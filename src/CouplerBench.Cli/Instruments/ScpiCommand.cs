using System.Text;
using CouplerBench.Cli.Shell;
using CouplerBench.Instruments;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Rf.Input;

namespace CouplerBench.Cli.Instruments;

internal static class ScpiCommand
{
    public static Verb Create() =>
        new Verb("scpi", "Send SCPI commands, or open a console", "sim \"*IDN?\"", Run)
            .Operand("RESOURCE", "A VISA address, or sim")
            .Operands("COMMAND", "The commands; with none, they are read from the keyboard", least: 0)
            .Link();

    private static int Run(Invocation call)
    {
        var commands = call.Operands("COMMAND");
        using var connection = new Connection(call, call.Operand("RESOURCE"));
        using var session = connection.OpenSession(call.Abort);
        commands.ForEach(command => Send(call, session, command));
        int exit = ExitCode.Pass;
        while (
            commands.Count == 0 && call.Terminal.Ask("scpi>", call.Abort)?.Trim() is { } line and not ("exit" or "quit")
        )
        {
            try
            {
                Send(call, session, line);
            }
            catch (Exception error) when (error is InstrumentException or InputException)
            {
                call.Terminal.Problem(error.Message);
                exit = call.Terminal.Interactive ? exit : ExitCode.Error;
            }
        }

        return exit;
    }

    private static void Send(Invocation call, ScpiSession session, string command)
    {
        if (command.Any(c => c is < ' ' or > '~'))
        {
            throw new InputException($"{PlainText.Quote(command)} is not a command. Write one line of plain ASCII.");
        }

        if (ScpiSession.IsQuery(command))
        {
            var reply = session.QueryData(command, call.Abort);
            bool binary = reply.IsBlock && reply.Bytes.Span.ContainsAnyExceptInRange((byte)'\n', (byte)'~');
            call.Terminal.Result(
                binary
                    ? $"a block of {reply.Bytes.Length} bytes: {Convert.ToHexString(reply.Bytes.Span)}"
                    : Encoding.Latin1.GetString(reply.Bytes.Span)
            );
        }
        else if (command.Length > 0)
        {
            session.Write(command, call.Abort);
        }
    }
}
