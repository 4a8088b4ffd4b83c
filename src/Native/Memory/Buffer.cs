using System.Buffers;
using System.Runtime.InteropServices;

namespace ModCsa.Native.Memory;

/// <summary><c>modcsa_type</c>.</summary>
internal enum BufferType
{
    Bytes,
    Bool,
    Int32,
    Int64,
    Float32,
    Float64,
}

/// <summary><c>modcsa_buffer</c>. The caller keeps a request's alive for the whole call, and none is used after it.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct Buffer(void* data, long length, BufferType type)
{
    public readonly void* Data = data;
    public readonly long Length = length;
    public readonly BufferType Type = type;

    /// <summary>A copy in unmanaged memory, for a reply.</summary>
    public static Buffer CopyOf(Array values) => values switch
    {
        byte[] bytes => CopyOf<byte>(bytes, BufferType.Bytes),
        int[] numbers => CopyOf<int>(numbers, BufferType.Int32),
        _ => CopyOf<double>((double[])values, BufferType.Float64),
    };

    /// <summary>Its items where they lie.</summary>
    /// <exception cref="RequestException">It holds another type.</exception>
    public ReadOnlyMemory<T> As<T>(BufferType expected)
        where T : unmanaged
    {
        if (Type != expected)
        {
            throw new RequestException($"A buffer holds {Type}, where {expected} is needed.");
        }

        if (Length < 0 || (Data is null && Length > 0))
        {
            throw new RequestException("A buffer has no data, or a negative length.");
        }

        return Length <= Array.MaxLength
            ? new Borrowed<T>((T*)Data, (int)Length).Memory
            : throw new InputException($"An array has more than the limit of {Printable.Count(Array.MaxLength, "item")}.") { IsPastLimit = true };
    }

    private static Buffer CopyOf<T>(ReadOnlySpan<T> values, BufferType type)
        where T : unmanaged
    {
        var copy = NativeMemory.Alloc((nuint)values.Length, (nuint)sizeof(T));
        values.CopyTo(new Span<T>(copy, values.Length));
        return new Buffer(copy, values.Length, type);
    }

    private sealed class Borrowed<T>(T* start, int length) : MemoryManager<T>
        where T : unmanaged
    {
        public override Span<T> GetSpan() => new(start, length);

        public override MemoryHandle Pin(int elementIndex = 0) => new(start + elementIndex);

        public override void Unpin()
        {
        }

        protected override void Dispose(bool disposing)
        {
        }
    }
}

/// <summary>The binding has broken a rule of modcsa.h. Its user has done nothing wrong.</summary>
internal sealed class RequestException(string message) : Exception(message);
