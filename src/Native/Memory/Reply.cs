using System.Runtime.InteropServices;
using System.Text;

namespace ModCsa.Native.Memory;

/// <summary><c>modcsa_status</c>.</summary>
internal enum Status
{
    Ok,
    BadInput,
    TooLarge,
    FileError,
    BadRequest,
    InternalError,
}

/// <summary><c>modcsa_reply</c>. It owns all that it points to, until <see cref="Free"/>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct Reply
{
    private Status _status;
    private int _count;
    private Buffer* _buffers;
    private void* _json;
    private void* _error;

    public static Reply* Create(Status status, ReadOnlySpan<byte> json, IReadOnlyList<Array> arrays, string? error)
    {
        var reply = (Reply*)NativeMemory.AllocZeroed((nuint)sizeof(Reply));
        try
        {
            reply->_status = status;
            reply->_json = CString(json);
            reply->_error = error is null ? null : CString(Encoding.UTF8.GetBytes(error));
            reply->_buffers = (Buffer*)NativeMemory.Alloc((nuint)arrays.Count, (nuint)sizeof(Buffer));
            for (; reply->_count < arrays.Count; reply->_count++)
            {
                reply->_buffers[reply->_count] = Buffer.CopyOf(arrays[reply->_count]);
            }

            return reply;
        }
        catch (OutOfMemoryException)
        {
            Free(reply);
            throw;
        }
    }

    public static void Free(Reply* reply)
    {
        if (reply is null)
        {
            return;
        }

        for (var index = 0; index < reply->_count; index++)
        {
            NativeMemory.Free(reply->_buffers[index].Data);
        }

        NativeMemory.Free(reply->_buffers);
        NativeMemory.Free(reply->_json);
        NativeMemory.Free(reply->_error);
        NativeMemory.Free(reply);
    }

    private static void* CString(ReadOnlySpan<byte> text) => Buffer.CopyOf((byte[])[.. text, 0]).Data;
}
