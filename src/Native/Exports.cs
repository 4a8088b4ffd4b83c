using System.Runtime.InteropServices;
using ModCsa.Native.Calls;
using ModCsa.Native.Memory;
using Buffer = ModCsa.Native.Memory.Buffer;

namespace ModCsa.Native;

/// <summary>The functions of modcsa.h. An exception that left one would end the interpreter, so none does.</summary>
internal static unsafe class Exports
{
    private const int Version = 1;

    [UnmanagedCallersOnly(EntryPoint = "modcsa_version")]
    public static int GetVersion() => Version;

    /// <summary>
    /// The runtime reads its settings for locks when two
    /// threads first want one, and aborts the process if that happens while they are running the static constructors that the reading needs.
    /// So those run here first, and then a lock is contended while nothing else goes on.
    /// </summary>
    [UnmanagedCallersOnly(EntryPoint = "modcsa_start")]
    public static int Start()
    {
        try
        {
            _ = (Environment.GetEnvironmentVariable("PATH"), AppContext.GetData("PATH"), Environment.ProcessorCount);
            var taken = new Lock();
            var holder = new Thread(taken.Enter);
            holder.Start();
            holder.Join();
            return taken.TryEnter(1) ? 0 : 1;
        }
        catch (Exception)
        {
            return 0;
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "modcsa_call")]
    public static Reply* Call(byte* request, Buffer* buffers, int count, Control.Shared* control)
    {
        try
        {
            var text = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(request).ToArray();
            var attached = new ReadOnlySpan<Buffer>(buffers, buffers is null ? 0 : Math.Max(count, 0)).ToArray();
            using var call = CallWatch.Begin(new Control(control));
            var answer = Operations.Run(text, attached, call.Control, call.Stop);
            return Reply.Create(answer.Status, answer.Json, answer.Arrays, answer.Error);
        }
        catch (Exception)
        {
            return null;
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "modcsa_free")]
    public static void Free(Reply* reply) => Reply.Free(reply);

    [UnmanagedCallersOnly(EntryPoint = "modcsa_release")]
    public static void Release(long handle)
    {
        try
        {
            using var call = CallWatch.Begin(Control.None);
            Garbage.NoteReleased(Handles.Release(handle));
        }
        catch (Exception)
        {
            // Only the memory or the threads can have run out, and the function has no way to say so.
        }
    }
}
