using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Line;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Rf.Couplers;
using CouplerBench.Sequencer;
using CouplerBench.Simulator;

namespace CouplerBench.EndToEnd.Tests;

public class ArchitectureTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Rf"] = [],
        ["Core"] = ["Rf"],
        ["Files"] = ["Core"],
        ["Instruments"] = ["Core", "Files"],
        ["Sequencer"] = ["Core", "Instruments"],
        ["Simulator"] = ["Rf"],
        ["Storage"] = ["Core", "Files"],
        ["Reports"] = ["Core", "Files"],
        ["VisaNet"] = ["Instruments"],
        ["Operations"] = ["Sequencer", "Storage", "Reports"],
        ["Web"] = ["Operations"],
        ["Cli"] = ["Web", "Simulator", "VisaNet"],
    };

    [Fact]
    public void Each_project_uses_only_what_the_design_allows()
    {
        static string Name(string path) => Path.GetFileNameWithoutExtension(path)["CouplerBench.".Length..];
        var projects = Directory.GetFiles(Needs.InRepo("src"), "CouplerBench.*.csproj", SearchOption.AllDirectories);

        Assert.Equal(MayUse.Keys.Order(), projects.Select(Name).Order());
        Assert.All(projects, project =>
            Assert.Empty(
                XDocument
                    .Load(project)
                    .Descendants("ProjectReference")
                    .Select(reference => reference.Attribute("Include")!.Value)
                    .Where(path => !path.StartsWith("Declarations/"))
                    .Select(Name)
                    .Except(MayUse[Name(project)])
            )
        );
    }

    [Fact]
    public void The_arithmetic_knows_no_network_or_database() =>
        Assert.DoesNotContain(typeof(Coupler).Assembly.GetReferencedAssemblies(), name =>
            name.Name!.Contains("Net.") && !name.Name.StartsWith("MathNet")
            || name.Name.Contains("Sql", StringComparison.OrdinalIgnoreCase)
        );

    [Fact]
    public void The_simulator_carries_no_driver_file() =>
        Assert.Empty(typeof(SimulatorServer).Assembly.GetManifestResourceNames());

    [Fact]
    public void Core_touches_no_file_socket_clock_YAML_or_JSON()
    {
        var types = TypesUsedBy("Core");
        var members = Read("Core", metadata =>
            metadata.MemberReferences.Select(member => metadata.GetString(metadata.GetMemberReference(member).Name))
        );

        Assert.Contains("System.DateTimeOffset", types);
        Assert.DoesNotContain(types, type =>
            Regex.IsMatch(type, @"^System\.(IO|Net|Text\.Json|TimeProvider|Console)|Stopwatch|Yaml|InputFile|DataFile")
        );
        Assert.DoesNotContain(members, member =>
            member is "get_Now" or "get_UtcNow" or "get_Today" or "get_MachineName"
        );
    }

    [Fact]
    public void The_sequencer_marks_a_simulated_run_and_otherwise_does_not_know_of_a_simulator() =>
        Assert.All(Directory.GetFiles(Needs.InRepo("src/CouplerBench.Sequencer"), "*.cs"), file =>
            Assert.DoesNotMatch(
                "(?i)simulat",
                Regex.Replace(File.ReadAllText(file), @"Simulated = [Ss]etup\.Instruments\.Simulated\b", "")
            )
        );

    [Theory]
    [InlineData("Web")]
    [InlineData("Cli")]
    [InlineData("Reports")]
    public void What_shows_a_result_neither_decides_nor_stores(string project)
    {
        Type[] deciders =
        [
            typeof(Evaluation),
            typeof(Readiness),
            typeof(StopRule),
            typeof(Reevaluation),
            typeof(RunDoubt),
            typeof(UnitRule),
            typeof(TestSetup),
            typeof(IRunStore),
        ];
        var types = TypesUsedBy(project);

        Assert.Contains(typeof(Run).FullName, types);
        Assert.Empty(types.Intersect(deciders.Select(type => type.FullName)));
        Assert.DoesNotContain(types, type =>
            Regex.IsMatch(type, @"^CouplerBench\.Storage\.|Sqlite|Npgsql|System\.Data")
        );
    }

    [Fact]
    public void No_project_but_the_library_shows_its_internals_to_another()
    {
        var doors =
            from project in MayUse.Keys.Except(["Rf"])
            from door in Assembly.Load(AssemblyOf(project)).GetCustomAttributes<InternalsVisibleToAttribute>()
            where !door.AssemblyName.EndsWith(".Tests") && door.AssemblyName != "CouplerBench.Campaigns"
            select $"{project} to {door.AssemblyName}";

        Assert.Equal(["Core to CouplerBench.Files"], doors);
    }

    private static string AssemblyOf(string project) => project == "Cli" ? "couplerbench" : $"CouplerBench.{project}";

    private static List<string> TypesUsedBy(string project) =>
        Read(project, metadata =>
            metadata
                .TypeReferences.Select(metadata.GetTypeReference)
                .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")
        );

    private static List<string> Read(string project, Func<MetadataReader, IEnumerable<string>> read)
    {
        // The copies beside the tests may be instrumented for coverage.
        string build = Path.GetRelativePath(
            Needs.InRepo("tests/CouplerBench.EndToEnd.Tests"),
            AppContext.BaseDirectory
        );
        string path = Path.Combine(Needs.InRepo("src/CouplerBench.Cli"), build, $"{AssemblyOf(project)}.dll");
        using var image = new PEReader(File.OpenRead(path));
        return [.. read(image.GetMetadataReader())];
    }
}
