using CouplerBench.Core.Problems;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Yaml;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Rf.Input;

namespace CouplerBench.Instruments.Drivers;

/// <summary>The drivers that are built into the program.</summary>
public static class DriverCatalog
{
    // Each is parsed when first needed, and the commonest comes first, because start-up time counts.
    private static readonly List<(string Name, Lazy<Driver> Driver)> BuiltIn =
    [
        .. typeof(Driver)
            .Assembly.GetManifestResourceNames()
            .OrderBy(file => file != "keysight-pna.yaml")
            .ThenBy(Path.GetFileNameWithoutExtension, StringComparer.Ordinal)
            .Select(file => (Path.GetFileNameWithoutExtension(file), new Lazy<Driver>(() => Load(file)))),
    ];

    public static IEnumerable<string> Names => BuiltIn.Select(entry => entry.Name);

    /// <summary>A built-in driver by its name, or a user's driver file.</summary>
    public static Driver Named(string nameOrFile)
    {
        if (BuiltIn.Find(entry => entry.Name == Spelling.Fold(nameOrFile)).Driver is { } builtIn)
        {
            return builtIn.Value;
        }

        if (!File.Exists(nameOrFile) && !Path.HasExtension(nameOrFile))
        {
            throw new InputException(Spelling.Unknown("driver", nameOrFile, Names));
        }

        return DriverFile.Parse(YamlFile.ReadText(nameOrFile));
    }

    /// <summary>The driver that the user chose, or else the one that knows this identity.</summary>
    /// <param name="chosen">A built-in family's name also stands for its variants, whose names begin with it.</param>
    public static Driver For(Identity identity, Driver? chosen)
    {
        if (chosen is null)
        {
            return For(identity);
        }

        bool isBuiltIn = BuiltIn.Exists(entry => entry.Name == chosen.Name && entry.Driver.Value == chosen);
        return BuiltIn
                .Where(entry => isBuiltIn && entry.Name.StartsWith($"{chosen.Name}-", StringComparison.Ordinal))
                .Select(entry => entry.Driver.Value)
                .FirstOrDefault(variant => variant.Identity.IsMatch(identity.Text))
            ?? chosen;
    }

    public static Driver For(Identity identity) =>
        BuiltIn.Select(entry => entry.Driver.Value).FirstOrDefault(driver => driver.Identity.IsMatch(identity.Text))
        ?? throw new InstrumentException(
            $"No driver knows \"{identity.Text}\". The drivers are {PlainText.List(Names)}. "
                + $"{Remedy.ChooseDriver.Advice()}"
        );

    private static Driver Load(string file)
    {
        using var reader = new StreamReader(typeof(Driver).Assembly.GetManifestResourceStream(file)!);
        return DriverFile.Parse(new SourceText(file, reader.ReadToEnd()));
    }
}
