using System.Text.Json;

namespace WsnActors.Tests;

/// <summary>The files that release 1.0 wrote.</summary>
internal static class Released
{
    public static string PathOf(string name) => Path.Combine(Sandbox.Repository, "tests/Fixtures/release-1.0", name).Replace('\\', '/');

    public static void CopyTo(Sandbox box)
    {
        foreach (var file in Directory.GetFiles(PathOf(""), "*", SearchOption.AllDirectories))
        {
            var copy = box.PathOf(Path.GetRelativePath(PathOf(""), file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    /// <summary>The released columns come first, in their order and with their values.</summary>
    public static void AssertKeeps(JsonElement released, JsonElement row)
    {
        var expected = released.EnumerateObject().Select(cell => cell.ToString()).ToList();
        Assert.Equal(expected, row.EnumerateObject().Take(expected.Count).Select(cell => cell.ToString()));
    }
}
