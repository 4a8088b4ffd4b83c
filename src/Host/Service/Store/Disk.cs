using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace ModCsa.Host.Service.Store;

internal static class Disk
{
    /// <summary>Flushing a file does not flush its name, so a power cut could still lose it. .NET has no call that opens a folder.</summary>
    public static void FlushFolder(string path)
    {
        const int ReadOnly = 0;
        if (!OperatingSystem.IsWindows())
        {
            var descriptor = open(Encoding.UTF8.GetBytes(path + '\0'), ReadOnly);
            using var folder = descriptor >= 0
                ? new SafeFileHandle(descriptor, ownsHandle: true)
                : throw new IOException($"Cannot open {path}: {Marshal.GetLastPInvokeErrorMessage()}");
            RandomAccess.FlushToDisk(folder);
        }
    }

    [DllImport("libc", SetLastError = true)]
    private static extern int open(byte[] path, int flags);
}
