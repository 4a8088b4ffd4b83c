using System.Net;
using System.Net.Http.Headers;
using System.Text;
using ModCsa.Formats.Packing;

namespace ModCsa.Host.Service.Client;

/// <summary>A file to upload, which a retry can send again. Standard input and pipes can be read only once, so they are kept in memory.</summary>
internal sealed class FilePart
{
    private const int MaxNameLength = 255;

    private readonly string _part;
    private readonly string _path;
    private readonly string _name;
    private readonly ReadOnlyMemory<byte>? _kept;

    /// <param name="keepsFolder">Among several graphs, a file goes by its path as given, as it does for the command itself.</param>
    /// <param name="mayBeUnreadable">Whether the service is then told why, in the file's place.</param>
    public FilePart(string part, string path, bool keepsFolder = false, bool mayBeUnreadable = false)
    {
        _part = part;
        _path = path;
        _name = path == "-" ? "standard input" : keepsFolder && path.Length <= MaxNameLength ? path : Path.GetFileName(path);
        try
        {
            using var source = path == "-" ? Console.OpenStandardInput() : OpenFile();
            if (!source.CanSeek)
            {
                var copy = new MemoryStream();
                source.CopyTo(copy);
                _kept = copy.GetBuffer().AsMemory(0, (int)copy.Length);
            }
        }
        catch (InputException fault) when (mayBeUnreadable)
        {
            _part = "unreadable";
            _kept = Encoding.UTF8.GetBytes(SourceLoading.ReasonOf(path, fault.InnerException!));
        }
    }

    public HttpContent Open()
    {
        HttpContent content = _kept is { } bytes ? new ReadOnlyMemoryContent(bytes) : new FileContent(this);

        // Only the encoded form of the name can hold quotes and line breaks.
        content.Headers.ContentDisposition = new ContentDispositionHeaderValue("form-data")
        {
            Name = _part,
            FileNameStar = _name,
        };
        return content;
    }

    private FileStream OpenFile()
    {
        try
        {
            return File.OpenRead(_path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw SourceLoading.Unreadable(_path, SourceLoading.ReasonOf(_path, error), error);
        }
    }

    /// <summary>Opens its file only while it is sent, since a batch may have more files than a process can have open.</summary>
    private sealed class FileContent(FilePart part) : HttpContent
    {
        protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context)
        {
            await using var file = part.OpenFile();
            await file.CopyToAsync(stream);
        }

        protected override bool TryComputeLength(out long length)
        {
            using var file = part.OpenFile();
            length = file.Length;
            return true;
        }
    }
}
