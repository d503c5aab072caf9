using System.IO.Hashing;

namespace WsnActors.Results;

/// <summary>Hashes each file's content once, however many of a study's scenarios name it.</summary>
internal sealed class ContentHashes
{
    private readonly Dictionary<byte[], ulong> known = new(ReferenceEqualityComparer.Instance);

    public ulong Of(byte[] content)
    {
        if (!known.TryGetValue(content, out var hash))
        {
            hash = XxHash3.HashToUInt64(content);
            known[content] = hash;
        }

        return hash;
    }
}
