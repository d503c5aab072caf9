using Microsoft.Data.Sqlite;
using WsnActors.Model;

namespace WsnActors.Results;

/// <summary>
/// Writes results.db, with SQLite's rollback journal: its write-ahead log needs all users on one host, and homes are on NFS.
/// A reader then holds a writer up. One that stays is left the old file, while the writer goes on in a copy that replaces it at the end.
/// </summary>
internal sealed class ResultsWriter : IDisposable
{
    /// <summary>The name of the other file in <see cref="WriteFrom"/>.</summary>
    public const string Source = "source";

    private const string UnfinishedSuffix = ".partial";

    private static readonly TimeSpan PatienceWithReader = TimeSpan.FromSeconds(3);
    private static readonly string[] SideFiles = ["-wal", "-shm", "-journal"];

    private readonly string path;
    private readonly Action<string> note;
    private string workingPath;
    private Database database;

    private ResultsWriter(string path, string workingPath, SqliteOpenMode mode, Action<string> note)
    {
        this.path = path;
        this.workingPath = workingPath;
        this.note = note;
        database = new Database(workingPath, mode);
    }

    private string CopyPath => path + ResultsFolder.CopySuffix;

    /// <summary>Starts a new file beside any old one, which stays whole until <see cref="Publish"/>.</summary>
    /// <param name="meta">The versions of the program and its solvers, and what else is worth keeping.</param>
    public static ResultsWriter Create(ResultsFolder folder, Study study, DeploymentFiles files, IReadOnlyDictionary<string, string> meta) =>
        Create(folder, database => StoredStudy.Describe(database, study, files, meta));

    /// <param name="fill">Makes the tables.</param>
    public static ResultsWriter Create(ResultsFolder folder, Action<Database> fill)
    {
        var path = ResultsFolder.DatabaseIn(folder.Path);
        DeleteWithSideFiles(path + UnfinishedSuffix);
        return new ResultsWriter(path, path + UnfinishedSuffix, SqliteOpenMode.ReadWriteCreate, _ => { }).Prepared(writer =>
        {
            writer.database.Execute($"PRAGMA journal_mode = MEMORY; PRAGMA application_id = {Schema.ApplicationId}; PRAGMA user_version = {Schema.FormatVersion}");
            writer.Write(fill);
        });
    }

    /// <summary>Adds to a file that <see cref="ResultsReader"/> has accepted, bringing it to this format first. Others can read it meanwhile.</summary>
    public static ResultsWriter Append(ResultsFolder folder, Action<string> note)
    {
        var path = ResultsFolder.DatabaseIn(folder.Path);
        return new ResultsWriter(path, ResultsFolder.Latest(path), SqliteOpenMode.ReadWrite, note).Prepared(writer => writer.BringUpToDate());
    }

    /// <summary>All of the writes or none of them, also after a crash or a full disk.</summary>
    public void Write(Action<Database> write)
    {
        for (var attempt = 0; !database.TryAtomically(PatienceWithReader, () => write(database)); attempt++)
        {
            if (workingPath == path)
            {
                GoOnInCopy();
            }
            else if (attempt == 1)
            {
                note($"Waiting for another program to stop reading {workingPath}.");
            }
        }
    }

    /// <summary>For a new file: writes with SQL that can also read another file, which it neither changes nor locks against readers.</summary>
    public void WriteFrom(string file, Action<Database> write)
    {
        database.Execute($"ATTACH @1 AS {Source}; BEGIN", Path.GetFullPath(file));
        write(database);
        database.Execute($"COMMIT; DETACH {Source}");
    }

    /// <summary>Closes a new file and puts it in place.</summary>
    public void Publish()
    {
        database.Dispose();
        DeleteWithSideFiles(CopyPath);
        Replace();
    }

    public void Dispose()
    {
        database.Dispose();
        DeleteWithSideFiles(path + UnfinishedSuffix);

        // A journal that a full disk left behind must stay with its file.
        if (workingPath == CopyPath && !File.Exists(CopyPath + "-journal"))
        {
            TryReplace();
        }
    }

    private static void DeleteWithSideFiles(string file)
    {
        File.Delete(file);
        Array.ForEach(SideFiles, suffix => File.Delete(file + suffix));
    }

    private void BringUpToDate()
    {
        // Format 1 was written through a write-ahead log, which cannot be given up while anyone has the file open.
        if (!database.TryExecute("PRAGMA journal_mode = DELETE") && workingPath == path)
        {
            GoOnInCopy();
        }

        if (database.Scalar("PRAGMA user_version") is long format && Migrations.IsOlder(format))
        {
            Write(file => Migrations.Migrate(file, format));
            note($"{path} now has format {Schema.FormatVersion}, which earlier releases of wsn cannot open.");
        }
    }

    private void GoOnInCopy()
    {
        // Fails if the other program is writing, whose changes the copy would lose.
        database.Execute("BEGIN IMMEDIATE; ROLLBACK");
        note($"Another program keeps reading {path}. Writing goes on in {CopyPath}, which will replace it; open it again then.");
        DeleteWithSideFiles(path + UnfinishedSuffix);
        using (var copy = new Database(path + UnfinishedSuffix, SqliteOpenMode.ReadWriteCreate))
        {
            database.CopyTo(copy);
            copy.Execute("PRAGMA journal_mode = DELETE");
        }

        database.Dispose();
        File.Move(path + UnfinishedSuffix, CopyPath);
        workingPath = CopyPath;
        database = new Database(CopyPath, SqliteOpenMode.ReadWrite);
    }

    private void Replace()
    {
        Array.ForEach(SideFiles, suffix => File.Delete(path + suffix));
        File.Move(workingPath, path, overwrite: true);
        workingPath = path;
    }

    // Windows does not replace a file that is open.
    private void TryReplace()
    {
        try
        {
            Replace();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            note($"{path} is still open elsewhere, so the results stay in {CopyPath}. wsn reads them there.");
        }
    }

    private ResultsWriter Prepared(Action<ResultsWriter> prepare)
    {
        try
        {
            prepare(this);
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }
}
