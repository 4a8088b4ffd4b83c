using System.Net.Http.Headers;

namespace ModCsa.Host.Service.Client;

/// <summary>A file to upload, which a retry can send again. Standard input and pipes can be read only once, so they are kept in memory.</summary>
internal sealed class FilePart
{
    private readonly string _part;
    private readonly string _path;
    private readonly ReadOnlyMemory<byte>? _kept;

    public FilePart(string part, string path)
    {
        (_part, _path) = (part, path);
        using var source = path == "-" ? Console.OpenStandardInput() : OpenFile();
        if (!source.CanSeek)
        {
            var copy = new MemoryStream();
            source.CopyTo(copy);
            _kept = copy.GetBuffer().AsMemory(0, (int)copy.Length);
        }
    }

    public HttpContent Open()
    {
        HttpContent content = _kept is { } bytes ? new ReadOnlyMemoryContent(bytes) : new StreamContent(OpenFile());

        // Only the encoded form of the name can hold quotes and line breaks.
        content.Headers.ContentDisposition = new ContentDispositionHeaderValue("form-data")
        {
            Name = _part,
            FileNameStar = _path == "-" ? "standard input" : Path.GetFileName(_path),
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
            var cause = Directory.Exists(_path) ? "it is a folder" : File.Exists(_path) ? error.Message.TrimEnd('.') : "no such file";
            throw new InputException($"{Printable.Of(_path)}: {cause}.", error);
        }
    }
}
