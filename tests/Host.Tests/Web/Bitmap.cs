using System.Buffers.Binary;
using System.Diagnostics;
using System.Drawing;
using System.IO.Compression;

namespace ModCsa.Host.Tests.Web;

/// <summary>The pixels of a PNG file with 8 bits a channel, as browsers, rsvg-convert and pdftoppm write it.</summary>
internal sealed class Bitmap
{
    public const int White = 0xffffff;

    private readonly byte[] _rows;
    private readonly int _channels;

    public Bitmap(string path)
    {
        var png = File.ReadAllBytes(path);
        Assert.Equal("PNG"u8, png.AsSpan(1, 3));
        Width = NumberAt(16);
        Height = NumberAt(20);
        _channels = (png[24], png[25]) switch
        {
            (8, 2) => 3,
            (8, 6) => 4,
            _ => throw new NotSupportedException("The image is neither RGB nor RGBA."),
        };

        // A chunk is its length, its type, its content and a checksum.
        using var packed = new MemoryStream();
        for (var at = 8; at < png.Length; at += 12 + NumberAt(at))
        {
            if (png.AsSpan(at + 4, 4).SequenceEqual("IDAT"u8))
            {
                packed.Write(png, at + 8, NumberAt(at));
            }
        }

        packed.Position = 0;
        _rows = new byte[Height * Stride];
        using var unpacked = new ZLibStream(packed, CompressionMode.Decompress);
        unpacked.ReadExactly(_rows);
        UndoFilters();

        int NumberAt(int at) => BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(at));
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>Each row begins with the number of its filter.</summary>
    private int Stride => 1 + (Width * _channels);

    /// <summary>As 0xrrggbb.</summary>
    public int this[int x, int y]
    {
        get
        {
            var at = (y * Stride) + 1 + (x * _channels);
            return (_rows[at] << 16) | (_rows[at + 1] << 8) | _rows[at + 2];
        }
    }

    public static int Of(Color colour) => colour.ToArgb() & White;

    /// <summary>Runs a program that writes a PNG file.</summary>
    public static async Task<Bitmap> RenderAsync(string png, string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardError = true })!;
        var complaints = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, complaints);
        return new Bitmap(png);
    }

    /// <summary>The pixels of a part of the image, or of all of it, in reading order.</summary>
    public IEnumerable<(int X, int Y)> Pixels(Rectangle? part = null)
    {
        var whole = new Rectangle(0, 0, Width, Height);
        var area = Rectangle.Intersect(part ?? whole, whole);
        for (var y = area.Top; y < area.Bottom; y++)
        {
            for (var x = area.Left; x < area.Right; x++)
            {
                yield return (x, y);
            }
        }
    }

    private static int Paeth(int left, int above, int corner)
    {
        var (toLeft, toAbove, toCorner) = (Math.Abs(above - corner), Math.Abs(left - corner), Math.Abs(left + above - (2 * corner)));
        return toLeft <= toAbove && toLeft <= toCorner ? left : toAbove <= toCorner ? above : corner;
    }

    /// <summary>A filter stores each byte as its difference from a guess, which it makes from the neighbouring pixels.</summary>
    private void UndoFilters()
    {
        var stride = Stride;
        for (var row = 0; row < _rows.Length; row += stride)
        {
            for (var at = row + 1; at < row + stride; at++)
            {
                var hasLeft = at - row > _channels;
                var left = hasLeft ? _rows[at - _channels] : 0;
                var above = row > 0 ? _rows[at - stride] : 0;
                _rows[at] += (byte)(_rows[row] switch
                {
                    0 => 0,
                    1 => left,
                    2 => above,
                    3 => (left + above) / 2,
                    _ => Paeth(left, above, hasLeft && row > 0 ? _rows[at - stride - _channels] : 0),
                });
            }
        }
    }
}
