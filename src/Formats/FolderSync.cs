using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace ModCsa.Formats;

internal static class FolderSync
{
    /// <summary>Flushing a file does not flush its name, so a power cut could still undo a rename. .NET has no call that opens a folder.</summary>
    public static void Flush(string folder)
    {
        const int ReadOnly = 0, PermissionDenied = 13;
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        var descriptor = open(Encoding.UTF8.GetBytes(folder + '\0'), ReadOnly);
        if (descriptor >= 0)
        {
            using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
            RandomAccess.FlushToDisk(handle);
        }
        else if (Marshal.GetLastPInvokeError() is not PermissionDenied and var error)
        {
            // A drop folder can be written but not read, and then there is no way to flush it.
            throw new IOException($"Cannot open {folder}: {Marshal.GetPInvokeErrorMessage(error)}");
        }
    }

    [DllImport("libc", SetLastError = true)]
    private static extern int open(byte[] path, int flags);
}
