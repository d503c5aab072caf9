using System.IO.Pipes;
using System.Runtime.InteropServices;

namespace WsnActors.Solver;

/// <summary>
/// Keeps what native code prints off the screen while any instance lives. Through OR-Tools, CBC logs nowhere else,
/// and HiGHS logs to a file only if it may print too. .NET's console does not pass through here.
/// </summary>
internal sealed class NativeOutput : IDisposable
{
    private const string Glibc = "libc.so.6";
    private const int LineBuffered = 1;

    private static readonly Lock Turn = new();

    /// <summary>The address of C's variable stdout, which glibc allows to be set.</summary>
    private static readonly nint Variable = NativeLibrary.TryLoad(Glibc, out var library) && NativeLibrary.TryGetExport(library, "gnu_get_libc_version", out _)
        ? NativeLibrary.GetExport(library, "stdout")
        : 0;

    /// <summary>Never closed, since an engine on another thread may hold it.</summary>
    private static readonly nint Substitute = Variable == 0 ? 0 : OpenPipe();

    private static nint usual;
    private static int users;

    public NativeOutput()
    {
        lock (Turn)
        {
            if (users++ == 0)
            {
                usual = Marshal.ReadIntPtr(Variable);
                Marshal.WriteIntPtr(Variable, Substitute);
            }
        }
    }

    public static event Action<string>? Printed;

    public static bool CanBeDiverted => Substitute != 0;

    public void Dispose()
    {
        lock (Turn)
        {
            if (--users == 0)
            {
                Marshal.WriteIntPtr(Variable, usual);
            }
        }
    }

    private static nint OpenPipe()
    {
        var pipe = new AnonymousPipeServerStream(PipeDirection.In);
        var file = Open((int)pipe.ClientSafePipeHandle.DangerousGetHandle(), "w\0"u8.ToArray());
        if (file != 0)
        {
            _ = SetBuffering(file, 0, LineBuffered, 0);
            EngineLog.StartReading(pipe, line => Printed?.Invoke(line));
        }

        return file;
    }

    [DllImport(Glibc, EntryPoint = "fdopen")]
    private static extern nint Open(int descriptor, byte[] mode);

    [DllImport(Glibc, EntryPoint = "setvbuf")]
    private static extern int SetBuffering(nint file, nint buffer, int mode, nuint size);
}
