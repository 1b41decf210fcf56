using System.Text;
using CouplerBench.Cli.Shell;
using CouplerBench.Rf.Input;
using CouplerBench.Simulator;
using CouplerBench.Simulator.Servers;

namespace CouplerBench.Cli.Instruments;

internal static class SimCommand
{
    private const int ScpiPort = 5025;
    private const int PortmapperPort = 111;
    private const int LargestRecordMegabytes = 200;

    public static Verb Create() =>
        new Verb("sim", "Serve a simulated analyzer on loopback", "--port 5025 --sim coupling=20", Run)
            .Value("port", "N", $"The TCP port; {ScpiPort} unless given, and 0 for any free one")
            .Simulator()
            .Value("replay", "FILE", "Answer as the analyzer did in this record, made by `doctor --record`")
            .Flag("portmapper", $"With link=vxi11, also answer on port {PortmapperPort}, as other VXI-11 clients need");

    private static int Run(Invocation call)
    {
        if (call.Value("replay") is { } path)
        {
            if (call.Values("sim").Count > 0)
            {
                throw new InputException("A record is served as it is. Leave out --sim.");
            }

            using var replay = new ReplayServer(
                path,
                Encoding.Latin1.GetString(InputFile.Read(path, LargestRecordMegabytes)),
                call.Port() ?? ScpiPort,
                message => call.Terminal.Warn($"The record does not hold {PlainText.Quote(message)}.")
            );
            return Listen(call, replay.Resource);
        }

        using var server = new SimulatorServer(
            SimulatorOptions.Parse(call.Values("sim")),
            call.Port() ?? ScpiPort,
            call.Flag("portmapper") ? PortmapperPort : null
        );
        return Listen(call, server.Resource);
    }

    private static int Listen(Invocation call, string resource)
    {
        call.Terminal.Result(resource);
        call.Terminal.Tell("The simulator is listening. Ctrl-C stops it.");
        call.Abort.WaitHandle.WaitOne();
        return ExitCode.Pass;
    }
}
