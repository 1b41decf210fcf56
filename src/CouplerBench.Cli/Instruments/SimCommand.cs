using CouplerBench.Cli.Shell;
using CouplerBench.Simulator;

namespace CouplerBench.Cli.Instruments;

internal static class SimCommand
{
    private const int ScpiPort = 5025;
    private const int PortmapperPort = 111;

    public static Verb Create() =>
        new Verb("sim", "Serve a simulated analyzer on loopback", "--port 5025 --sim coupling=20", Run)
            .Value("port", "N", $"The TCP port; {ScpiPort} unless given, and 0 for any free one")
            .Simulator()
            .Flag("portmapper", $"With link=vxi11, also answer on port {PortmapperPort}, as other VXI-11 clients need");

    private static int Run(Invocation call)
    {
        using var server = new SimulatorServer(
            SimulatorOptions.Parse(call.Values("sim")),
            call.Port() ?? ScpiPort,
            call.Flag("portmapper") ? PortmapperPort : null
        );
        call.Terminal.Result(server.Resource);
        call.Terminal.Tell("The simulator is listening. Ctrl-C stops it.");
        call.Abort.WaitHandle.WaitOne();
        return ExitCode.Pass;
    }
}
