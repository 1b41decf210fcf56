using System.Security.Cryptography;
using System.Text;
using CouplerBench.Core.Accounts;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Storage;
using CouplerBench.Storage.Accounts;
using Microsoft.AspNetCore.Identity;

namespace CouplerBench.Operations.Accounts;

/// <summary>Adds accounts, and tells who someone is.</summary>
public sealed class AccountService
{
    private const int ShortestPassword = 8;
    private const string None = "-";

    private static readonly PasswordHasher<string> Hasher = new();

    // An unknown name takes as long to refuse as a wrong password.
    private static readonly Lazy<string> Decoy = new(() => Hasher.HashPassword("", Guid.NewGuid().ToString()));

    private readonly AccountTable _accounts;

    internal AccountService(Database database) => _accounts = database.Accounts;

    public List<Account> All() => _accounts.All();

    /// <summary>An account that is replaced keeps what is not given. A dash takes its badge or its key away.</summary>
    public Account Add(string name, Role? role, string? password, string? badge, string? signingKey, bool replace)
    {
        name = RunLabels.CleanName(name) ?? throw new InputException("An account needs a name.");
        var (login, all) = (Account.LoginOf(name), _accounts.All());
        var before = all.Find(other => other.Login == login);
        string? badgeHash =
            string.IsNullOrWhiteSpace(badge) ? before?.BadgeHash
            : badge.Trim() == None ? null
            : HashOfBadge(badge);
        role ??=
            before?.Role
            ?? throw new InputException($"Give {Phrase.Field("role")}: {PlainText.List(Keyword.All<Role>(), "or")}.");
        if (PlainText.Printable(name) != name)
        {
            throw new InputException("A name may not hold control characters.");
        }

        if (!replace && before is not null)
        {
            throw new InputException(
                $"{PlainText.Quote(name)} has an account already. Replace it with {Phrase.Field("force")}."
            );
        }

        if (!(password?.Length >= ShortestPassword))
        {
            throw new InputException($"The password needs at least {ShortestPassword} characters.");
        }

        if (badgeHash is not null && all.Exists(other => other.BadgeHash == badgeHash && other.Login != login))
        {
            throw new InputException("Another account has that badge.");
        }

        if (signingKey is not (null or None) && !File.Exists(signingKey))
        {
            throw new InputException($"{Phrase.File(signingKey)}: no such file.");
        }

        var account = new Account(login, name, role.Value, Hasher.HashPassword(login, password!))
        {
            BadgeHash = badgeHash,
            SigningKey =
                signingKey is null ? before?.SigningKey
                : signingKey == None ? null
                : Path.GetFullPath(signingKey),
        };
        _accounts.Put(account);
        return account;
    }

    public void Remove(string name)
    {
        if (!_accounts.Remove(Account.LoginOf(name)))
        {
            throw new InputException(
                Spelling.Unknown("account", name, _accounts.All().Select(account => account.Name))
            );
        }
    }

    /// <summary>
    /// An administrator's change of another account. A signing key stays, since only a terminal sets it.
    /// </summary>
    public void AddAs(Account? administrator, string name, Role? role, string? password, string? badge, bool replace)
    {
        RequireOtherAccount(administrator, name);
        Add(name, role, password, badge, signingKey: null, replace);
    }

    /// <summary>Whoever changes their own must have shown the present one.</summary>
    public Account ChangePassword(Account account, string? password) =>
        Add(account.Name, null, password, null, null, replace: true);

    public void RemoveAs(Account? administrator, string name)
    {
        RequireOtherAccount(administrator, name);
        Remove(name);
    }

    /// <summary>Null if the name or the password is wrong.</summary>
    public Account? ByPassword(string name, string password)
    {
        var account = _accounts.All().Find(each => each.Login == Account.LoginOf(name));
        return
            Hasher.VerifyHashedPassword("", account?.PasswordHash ?? Decoy.Value, password)
            == PasswordVerificationResult.Failed
            ? null
            : account;
    }

    /// <summary>Null unless the badge is that of someone who may test.</summary>
    public Account? ByBadge(string badge)
    {
        // With Caps Lock on, a badge must not be taken for a serial.
        var testers = All().FindAll(account => Account.Allows(account.Role, Right.Test));
        return new[] { badge, badge.ToUpperInvariant(), badge.ToLowerInvariant() }
            .Select(HashOfBadge)
            .Select(hash => testers.Find(account => account.BadgeHash == hash))
            .FirstOrDefault(account => account is not null);
    }

    /// <summary>So the pages can neither lock the first people out, nor remove the last administrator.</summary>
    private static void RequireOtherAccount(Account? administrator, string name)
    {
        if (administrator is null)
        {
            throw new InputException("The first account is added on the station's own computer.");
        }

        if (string.IsNullOrWhiteSpace(name) || Account.LoginOf(name) == administrator.Login)
        {
            throw new InputException("Name an account other than your own.");
        }
    }

    // A badge can be read off whoever wears it, so it is no secret and never gives more than an operator's rights.
    private static string HashOfBadge(string badge) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(badge.Trim())));
}
