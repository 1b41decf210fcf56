using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace CouplerBench.Storage.Rows;

/// <summary>SHA-256 over stored cells. It must never change, or old databases would no longer verify.</summary>
internal static class Digest
{
    public static string Of(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    public static string Of(string text) => Of(Encoding.UTF8.GetBytes(text));

    /// <summary>
    /// Each cell is a type letter, eight little-endian bytes (its value, or its length), and then its text or bytes.
    /// </summary>
    public static string Of(IEnumerable<object?> cells)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Span<byte> head = stackalloc byte[9];
        foreach (object? cell in cells)
        {
            byte[] body = cell switch
            {
                string text => Encoding.UTF8.GetBytes(text),
                byte[] bytes => bytes,
                _ => [],
            };
            head[0] = (byte)(
                cell switch
                {
                    null => 'n',
                    long => 'i',
                    double => 'f',
                    string => 't',
                    _ => 'b',
                }
            );

            // SQLite does not keep the sign of a zero.
            BinaryPrimitives.WriteInt64LittleEndian(
                head[1..],
                cell switch
                {
                    long number => number,
                    double real and not 0 => BitConverter.DoubleToInt64Bits(real),
                    _ => body.Length,
                }
            );
            hash.AppendData(head);
            hash.AppendData(body);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
