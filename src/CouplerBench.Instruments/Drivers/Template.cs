namespace CouplerBench.Instruments.Drivers;

/// <summary>A driver's commands, which hold placeholders such as <c>{value}</c>.</summary>
internal static class Template
{
    public static IEnumerable<string> Fill(IEnumerable<string> commands, string placeholder, object value) =>
        commands.Select(command => command.Replace($"{{{placeholder}}}", value.ToString(), StringComparison.Ordinal));
}
