using CouplerBench.Core.Accounts;

namespace CouplerBench.Web.Access;

/// <summary>Who is using the pages, and what they may do.</summary>
/// <param name="Name">What their acts are stored under; null where there are no accounts.</param>
public sealed record SiteUser(string? Name, IReadOnlyList<Right> Rights)
{
    internal static SiteUser Stranger { get; } = new(null, []);

    /// <summary>Where there are no accounts, whoever reaches the pages may do all that they offer.</summary>
    internal static SiteUser Anyone { get; } = new(null, Enum.GetValues<Right>());

    /// <summary>Where there are accounts, the token is for machines, which read and test.</summary>
    internal static SiteUser Machine { get; } = new("access token", [Right.Read, Right.Test]);

    public Account? Account { get; init; }

    /// <summary>The role that they act in, which for a badge is the operator's.</summary>
    public Role? Role { get; init; }

    /// <summary>Null unless they have signed in.</summary>
    public string? Session { get; init; }

    /// <summary>The operator from whom they took over this browser, and to whom it goes back.</summary>
    public SiteUser? Lender { get; init; }

    internal static SiteUser Of(Account account, Role role) =>
        new(account.Name, [.. Enum.GetValues<Right>().Where(right => Account.Allows(role, right))])
        {
            Account = account,
            Role = role,
        };
}
