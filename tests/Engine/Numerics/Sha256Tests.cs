using System.Security.Cryptography;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Tests.Numerics;

public class Sha256Tests
{
    [Fact]
    public void The_digest_is_the_platforms_at_every_length_around_the_ends_of_blocks()
    {
        var bytes = new byte[1 << 20];
        new Random(1).NextBytes(bytes);

        foreach (var length in Enumerable.Range(0, 260).Append(bytes.Length))
        {
            Assert.Equal(SHA256.HashData(bytes.AsSpan(0, length)), Sha256.Of(bytes.AsSpan(0, length)));
        }
    }
}
