using CouplerBench.Core.Runs;
using CouplerBench.Operations.Diagnostics;

namespace CouplerBench.Operations.Tests.Diagnostics;

public sealed class LogFileTests : StationRig
{
    private string Db => Path.Combine(Folder, "results.db");

    [Fact]
    public void A_defect_is_logged_with_the_version_and_its_line()
    {
        var defect = Assert.Throws<InvalidCastException>(() => (int)(object)Db);

        string text = Logged(log => log.Fault("Testing", defect));

        Assert.Contains($"CouplerBench {RunDetail.SoftwareVersion} started", text);
        Assert.Matches(@"InvalidCastException[\s\S]*LogFileTests\.cs:line \d+", text);
    }

    [Fact]
    public void A_serial_cannot_pass_for_an_entry() =>
        Assert.Equal(2, Logged(log => log.LabelPrinted("A1\n2030 Error: forged")).TrimEnd().Split('\n').Length);

    [Fact]
    public void A_full_log_rolls_over_and_only_five_are_kept()
    {
        using var log = new LogFile(Db, "run");
        string text = new('x', 1 << 20);

        for (int i = 0; i < 36; i++)
        {
            log.LinkEvent("vna", text);
        }

        Assert.Equal(5, Directory.GetFiles(Folder, "*.log").Length);
        Assert.EndsWith("results.db_007.log", log.CurrentPath);
    }

    [Fact]
    public void A_log_that_cannot_be_written_stops_nothing_and_says_why()
    {
        Directory.CreateDirectory($"{Db}.log");
        using var log = new LogFile(Db, "run");

        log.StationOpened("s1");

        Assert.NotNull(log.WhyUnwritable());
    }

    private string Logged(Action<LogFile> act)
    {
        using (var log = new LogFile(Db, "run"))
        {
            act(log);
        }

        return File.ReadAllText($"{Db}.log");
    }
}
