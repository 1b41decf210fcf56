using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Certificates;

/// <summary>Opens the .pfx file that certificates are signed with.</summary>
public static class SigningKey
{
    /// <summary>The key stays in memory, and never enters the system's key store. Only macOS cannot do that.</summary>
    public static X509Certificate2 Open(string path, string? password, bool inMemory = true)
    {
        byte[] pfx = InputFile.Read(path, maxMegabytes: 1);
        try
        {
            return X509CertificateLoader.LoadPkcs12(
                pfx,
                password,
                OperatingSystem.IsMacOS() || !inMemory
                    ? X509KeyStorageFlags.DefaultKeySet
                    : X509KeyStorageFlags.EphemeralKeySet
            );
        }
        catch (CryptographicException)
        {
            throw new InputException(
                $"{Phrase.File(path)} cannot be opened: the password is wrong, or it is not a .pfx file."
            );
        }
    }
}
