using CouplerBench.Core.Line;
using CouplerBench.Files.Json;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Rows;

namespace CouplerBench.Storage.Runs;

/// <summary>
/// The gauge studies that were planned on this station. Each trial carries its plan too, and so takes it to the plant.
/// </summary>
public sealed class GaugePlans
{
    private const string Prefix = "study ";

    private readonly Sql _sql;

    internal GaugePlans(Sql sql) => _sql = sql;

    public List<GaugePlan> All() =>
        [
            .. _sql.Rows($"SELECT value FROM meta WHERE key LIKE '{Prefix}%' ORDER BY key")
                .Select(row => StoredDetail.ReadPlan($"{row[0]}")!),
        ];

    public void Save(GaugePlan plan)
    {
        if (_sql.IsPlant)
        {
            throw Database.StationOnly("Gauge studies are planned");
        }

        Meta.Set(_sql, Prefix + plan.Lot.ToLowerInvariant(), StoredDetail.Write(plan));
    }
}
