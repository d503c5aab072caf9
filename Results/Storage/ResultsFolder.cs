using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>The right to write into a results folder. One process has it at a time, and loses it when it ends, however it ends.</summary>
internal sealed class ResultsFolder : IDisposable
{
    /// <summary>Marks the copy in which a writer goes on when a reader holds results.db.</summary>
    public const string CopySuffix = ".next";

    private const string LockName = "results.lock";

    private readonly FileStream held;
    private readonly List<string> created;

    private ResultsFolder(string path, List<string> created, FileStream held)
    {
        this.created = created;
        Path = path;
        this.held = held;
    }

    public string Path { get; }

    public bool HasResults => File.Exists(DatabaseIn(Path));

    public static string DatabaseIn(string folder) => System.IO.Path.Combine(folder, "results.db");

    /// <summary>The file that has the latest runs of this database: its copy, while there is one.</summary>
    public static string Latest(string database) => File.Exists(database + CopySuffix) ? database + CopySuffix : database;

    public static ResultsFolder Claim(string path) => TryClaim(path)
        ?? throw new InputException($"Another wsn process is writing to {path}. Wait for it to end, or choose another folder with --out.");

    /// <summary>No process is writing to it just now.</summary>
    public static bool IsFree(string path)
    {
        using var claimed = TryClaim(path);
        return claimed is not null;
    }

    /// <summary>The first of parent/run-1, parent/run-2 and so on that comes after all that exist.</summary>
    public static ResultsFolder ClaimNext(string parent)
    {
        var taken = Directory.Exists(parent) ? Directory.EnumerateFileSystemEntries(parent, "run-*") : [];
        var number = taken.Select(path => int.TryParse(System.IO.Path.GetFileName(path)["run-".Length..], out var n) ? n : 0L).DefaultIfEmpty().Max();
        while (true)
        {
            var folder = TryClaim(System.IO.Path.Combine(parent, $"run-{++number}"));
            if (folder is { HasResults: false })
            {
                return folder;
            }

            folder?.Dispose();
        }
    }

    public void Dispose()
    {
        held.Dispose();
        try
        {
            created.ForEach(Directory.Delete);
        }
        catch (IOException)
        {
            // It is not empty, so it stays, and its parents too.
        }
    }

    private static ResultsFolder? TryClaim(string path)
    {
        var lockPath = System.IO.Path.Combine(path, LockName);
        try
        {
            var missing = new List<string>();
            for (var folder = new DirectoryInfo(System.IO.Path.TrimEndingDirectorySeparator(path)); folder is { Exists: false }; folder = folder.Parent)
            {
                missing.Add(folder.FullName);
            }

            Directory.CreateDirectory(path);
            return new ResultsFolder(path, missing, new FileStream(lockPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose));
        }
        catch (IOException e) when (IsSharingViolation(e))
        {
            return null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot write to the folder {Wording.Printable(path)}: {e.Message.TrimEnd('.')}. Choose another with --out.");
        }
    }

    // EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION.
    private static bool IsSharingViolation(IOException e) => e.HResult is 11 or 35 or unchecked((int)0x80070020);
}
