using System.Net.Sockets;
using System.Text;
using CouplerBench.Core.Benches;
using CouplerBench.Instruments.Links;
using CouplerBench.Instruments.Links.Vxi11;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Simulator;
using CouplerBench.Simulator.Servers;

namespace CouplerBench.Instruments.Tests;

public class LinkTests
{
    public static TheoryData<string> Links => ["socket", "vxi11", "hislip", "hislip-overlapped"];

    private static Deadline Soon => new(TimeSpan.FromSeconds(10), Needs.Cancel);

    [Theory]
    [MemberData(nameof(Links))]
    [Trait("Speed", "slow")]
    public void A_late_reply_never_answers_the_next_query(string link)
    {
        using var server = Serve(link, "sweep-time=1s");
        using var session = Open(server.Resource);

        Assert.Contains(
            "no answer",
            Assert
                .Throws<InstrumentException>(() =>
                    session.Query("INIT;*OPC?", TimeSpan.FromMilliseconds(50), Needs.Cancel)
                )
                .Message
        );
        Assert.StartsWith("Keysight", session.Query("*WAI;*IDN?", Needs.Cancel));
        Assert.Equal("201", session.Query("SENS:SWE:POIN?", Needs.Cancel));
    }

    [Theory]
    [MemberData(nameof(Links))]
    public void Long_messages_and_long_replies_arrive_whole(string link)
    {
        using var server = Serve(link);
        using var session = Open(server.Resource);

        session.Write(
            string.Concat(Enumerable.Repeat(":SENS:SWE:POIN 5;", 300)) + ":SENS:SWE:POIN 100001;:FORM REAL,64",
            Needs.Cancel
        );

        Assert.Equal(800_008, session.QueryData("CALC:X?", Needs.Cancel).Bytes.Length);
        Assert.Equal("+0,\"No error\"", session.Query("SYST:ERR?", Needs.Cancel));
    }

    [Theory]
    [InlineData("vxi11")]
    [InlineData("hislip")]
    public void Two_stations_cannot_share_an_analyzer(string link)
    {
        using var server = Serve(link);
        using (Open(server.Resource))
        {
            Assert.Contains("holds its lock", Assert.Throws<InstrumentException>(() => Open(server.Resource)).Message);
        }

        using var next = Open(server.Resource);
        Assert.StartsWith("Keysight", next.Query("*IDN?", Needs.Cancel));
    }

    [Theory]
    [InlineData("vxi11", "inst0", "gpib0,16", null)]
    [InlineData("vxi11", "inst0", "gpib0,9", "no device of that name")]
    [InlineData("hislip", "hislip0", "hislip7", "HiSLIP error 3")]
    public void A_device_name_goes_on_the_wire_as_typed(string link, string usual, string typed, string? refusal)
    {
        using var server = Serve(link);

        string? error = Record.Exception(() => Open(server.Resource.Replace(usual, typed)).Dispose())?.Message;

        Assert.True(refusal is null ? error is null : error?.Contains(refusal) == true, error);
    }

    // The vectors are those that python-vxi11 and PyHiSLIP encode.
    [Theory]
    [InlineData(
        LinkKind.Vxi11,
        "80000038 00000001 00000000 00000002 000186A0 00000002 00000003 00000000 00000000 00000000 00000000 000607AF "
            + "00000001 00000006 00000000"
    )]
    [InlineData(LinkKind.Hislip, "48530000 01005A5A 00000000 00000007 6869736C 697030")]
    public void The_first_bytes_are_those_of_other_clients_and_a_silent_host_does_not_hang(LinkKind kind, string hex)
    {
        byte[] expected = Convert.FromHexString(hex.Replace(" ", ""));
        var received = new TaskCompletionSource<byte[]>();
        using var silent = new Listener(0, (stream, closed) =>
        {
            var bytes = new byte[expected.Length];
            stream.ReadExactly(bytes);
            received.SetResult(bytes);
            closed.WaitHandle.WaitOne();
        });
        var brief = new Deadline(TimeSpan.FromSeconds(1), Needs.Cancel);

        Assert.Throws<TimeoutException>(() =>
            kind == LinkKind.Vxi11
                ? new Vxi11Transport(ResourceName.Parse("TCPIP::127.0.0.1::INSTR"), brief, silent.Port)
                : Transports.Open(ResourceName.Parse($"TCPIP::127.0.0.1::hislip0,{silent.Port}"), brief)
        );
        Assert.Equal(expected, Wait(received.Task));
    }

    [Fact]
    public void An_RPC_length_from_the_wire_is_bounded()
    {
        using var hostile = new Listener(0, (stream, closed) =>
        {
            stream.Write([0xFF, 0xFF, 0xFF, 0xFF]);
            closed.WaitHandle.WaitOne();
        });

        Assert.Contains(
            "not VXI-11",
            Assert.Throws<InstrumentException>(() => Open($"TCPIP::127.0.0.1,{hostile.Port}::INSTR")).Message
        );
    }

    [Fact]
    public void A_quirky_VXI_11_instrument_is_still_understood()
    {
        var calls = new List<(uint Procedure, uint[] Words)>();
        int connections = 0;
        using var instrument = new Listener(0, (stream, _) => PlayQuirks(stream, calls, ref connections));

        using (var transport = Transports.Open(ResourceName.Parse($"TCPIP::127.0.0.1,{instrument.Port}::INSTR"), Soon))
        {
            var buffer = new byte[4];
            transport.Write("ABCDE"u8.ToArray(), Soon);
            Assert.Equal((2, false), transport.Read(buffer, Soon));
            Assert.Equal((4, true), transport.Read(buffer, Soon));
            Assert.Throws<TimeoutException>(() => transport.Read(new byte[4 << 20], Soon));
        }

        Assert.Equal([10, 18, 11, 11, 12, 12, 12, 17, 23], calls.Select(call => (int)call.Procedure));
        Assert.Equal(1u << 20, calls[6].Words[1]);
        Assert.Equal(1, connections);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_VXI_11_server_without_lock_or_clear_is_brought_back_in_step(bool knowsTheProcedures)
    {
        var replies = new Queue<string?>([null, "late\n", "ACME,X1,1,1\n", "right\n"]);
        byte[] Answer(RpcRecord call) =>
            call.Procedure switch
            {
                10 => call.Reply([0, 1, 9, 1024]),
                11 => call.Reply([0, call.Words(5)[4]]),
                12 => replies.Dequeue() is { } reply
                    ? call.Reply([0, 4], Encoding.ASCII.GetBytes(reply))
                    : call.Reply([15, 0], []),
                _ => knowsTheProcedures ? call.Reply([8]) : call.Reply([], status: 3),
            };
        using var instrument = new Listener(0, (stream, closed) =>
        {
            while (!closed.IsCancellationRequested)
            {
                stream.Write(Answer(RpcRecord.Read(stream)));
            }
        });
        using var session = Open($"TCPIP::127.0.0.1,{instrument.Port}::INSTR");

        Assert.Throws<InstrumentException>(() => session.Query("SLOW?", Needs.Cancel));
        Assert.Equal("right", session.Query("NEXT?", Needs.Cancel));
    }

    [Fact]
    public void A_command_to_a_peer_that_has_closed_is_an_error()
    {
        using var matrix = new Listener(0, (stream, _) => stream.Socket.Shutdown(SocketShutdown.Send));
        using var transport = Transports.Open(ResourceName.Parse($"TCPIP::127.0.0.1::{matrix.Port}::SOCKET"), Soon);
        Assert.Throws<IOException>(() => transport.Read(new byte[1], Soon));

        Assert.Throws<IOException>(() => transport.Write("ROUT:CLOS (@1)\n"u8.ToArray(), Soon));
    }

    private static byte[] Wait(Task<byte[]> task) => task.WaitAsync(TimeSpan.FromSeconds(10)).GetAwaiter().GetResult();

    /// <summary>
    /// A huge maxRecvSize, no locks, a part-taken write, a stale reply, reason 0, END on a full chunk, and then error
    /// 15.
    /// </summary>
    private static void PlayQuirks(NetworkStream stream, List<(uint, uint[])> calls, ref int connections)
    {
        connections++;
        byte[] earlier = [];
        (uint[] Results, byte[]? Data)[] script =
        [
            ([0, 0, 9, uint.MaxValue], null),
            ([8], null),
            ([0, 3], null),
            ([0, 2], null),
            ([0, 0], [1, 2]),
            ([0, 5], [1, 2, 3, 4]),
            ([15, 0], []),
            ([8], null),
            ([0], null),
        ];
        foreach (var (results, data) in script)
        {
            var call = RpcRecord.Read(stream);
            calls.Add((call.Procedure, call.Words(call.Procedure == 12 ? 2 : 1)));
            stream.Write([.. earlier, .. earlier = call.Reply(results, data)]);
        }
    }

    private static SimulatorServer Serve(string link, params string[] more) =>
        new(SimulatorOptions.Parse([$"link={link}", .. more]));

    private static ScpiSession Open(string resource) =>
        ScpiSession.Open(
            "vna",
            ResourceName.Parse(resource),
            new LinkOptions(new ScpiLog(TimeProvider.System), Transports.Open),
            Needs.Cancel
        );
}
