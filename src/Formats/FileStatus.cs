using System.Runtime.InteropServices;
using System.Text;

namespace ModCsa.Formats;

/// <summary>What <c>stat</c> tells of a file on Unix, after following links. .NET has no public call for it.</summary>
internal readonly record struct FileStatus(bool IsRegular, long Device, long Inode)
{
    private const int TypeMask = 0xF000;
    private const int Regular = 0x8000;

    // The runtime's wrapper of stat has one layout on every Unix, unlike stat itself. The buffer has room to spare.
    private const int ModeAt = 4;
    private const int DeviceAt = 88;
    private const int InodeAt = 104;
    private const int BufferSize = 512;

    /// <summary>Null if there is no such file, and on Windows.</summary>
    public static FileStatus? Of(string path) => Read(status => Stat(Encoding.UTF8.GetBytes(path + '\0'), status));

    public static FileStatus? OfStandardInput() => Read(status => FStat(0, status));

    private static FileStatus? Read(Func<byte[], int> stat)
    {
        var status = new byte[BufferSize];
        return OperatingSystem.IsWindows() || stat(status) != 0 ? null : new FileStatus(
            (BitConverter.ToInt32(status, ModeAt) & TypeMask) == Regular, BitConverter.ToInt64(status, DeviceAt), BitConverter.ToInt64(status, InodeAt));
    }

    [DllImport("libSystem.Native", EntryPoint = "SystemNative_Stat")]
    private static extern int Stat(byte[] path, [Out] byte[] status);

    [DllImport("libSystem.Native", EntryPoint = "SystemNative_FStat")]
    private static extern int FStat(nint descriptor, [Out] byte[] status);
}
