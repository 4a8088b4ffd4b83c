using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using ModCsa.Host.Service.Operations;
using ModCsa.Host.Service.Store;
using ModCsa.Options;

namespace ModCsa.Host.Service.Api;

/// <summary>Receives a submission's parts straight into the job's folder, so that a slow client costs a connection and nothing else.</summary>
internal sealed class Upload(JobFiles files, long limit)
{
    private const int MaxNameLength = 255;
    private const int MaxInitial = 100;
    private const int MaxGraphs = 10_000;
    private const int MaxBoundaryLength = 70;

    // Room for the options and the parts' headers, which do not count against the limit.
    private const int EnvelopeBytes = 2 * JobOptions.MaxJsonBytes;

    private readonly List<string> _graphs = [];
    private readonly List<int> _unreadable = [];
    private readonly List<string> _initial = [];
    private readonly SortedDictionary<string, string> _hashes = new(StringComparer.Ordinal);
    private Operation? _operation;
    private string? _fixed;
    private string? _nodes;
    private string? _previous;
    private JobOptions? _options;
    private long _received;

    public Operation Operation => _operation ?? Operation.Search;

    /// <summary>What the job is called.</summary>
    public string Name => _graphs switch
    {
        [var only] => Operation.TakesManyGraphs ? Path.GetFileName(only) : only,
        _ => $"{Path.GetFileName(_graphs[0])} and {Printable.Number(_graphs.Count - 1)} more",
    };

    public JobOptions Options => _options ?? JobOptions.None;

    /// <summary>The id of the job whose result is the previous partition, as the client gave it.</summary>
    public string? PreviousJob { get; private set; }

    public UploadNames Names => new(_initial, _fixed, _nodes)
    {
        Previous = PreviousJob is null ? _previous : $"job-{PreviousJob}.json",
        Graphs = Operation == Operation.Search ? [] : _graphs,
        Unreadable = _unreadable,
    };

    /// <summary>The same for the same files, names and options, in whatever order they came.</summary>
    public string Fingerprint => Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes<object[]>([_hashes, Options.Values])));

    public async Task ReceiveAsync(HttpRequest request, CancellationToken aborted)
    {
        var reader = new MultipartReader(Boundary(request), request.Body, bufferSize: 1 << 16);
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = limit + EnvelopeBytes;
        if (request.ContentLength > limit + EnvelopeBytes)
        {
            throw TooLarge();
        }

        while (await FromClient(reader.ReadNextSectionAsync(aborted)) is { } section)
        {
            var header = section.GetContentDispositionHeader() ?? throw new InputException("A part has no valid Content-Disposition header.");
            var part = HeaderUtilities.RemoveQuotes(header.Name).ToString();
            switch (part)
            {
                case "graph" or "unreadable" when _graphs.Count < MaxGraphs:
                    _unreadable.AddRange(part == "graph" ? [] : [_graphs.Count]);
                    _graphs.Add(await SaveAsync(section, files.GraphAt(_graphs.Count), part, aborted));
                    break;
                case "graph" or "unreadable":
                    throw RefusalException.TooLarge(
                        $"A job may have {Printable.Count(MaxGraphs, "file")}. Send more graphs as one table, with {Mention.Of("group-column")}.");
                case "operation" when _operation is null:
                    _operation = Operation.Named(await FromClient(ReadWordAsync(section.Body, aborted)));
                    break;
                case "fixed" when _fixed is null:
                    _fixed = await SaveAsync(section, files.Fixed, part, aborted);
                    break;
                case "previous" when _previous is null:
                    _previous = await SaveAsync(section, files.Previous, part, aborted);
                    break;
                case "previousJob" when PreviousJob is null:
                    PreviousJob = await FromClient(ReadWordAsync(section.Body, aborted));
                    _hashes.Add(part, PreviousJob);
                    break;
                case "nodes" when _nodes is null:
                    _nodes = await SaveAsync(section, files.Nodes, part, aborted);
                    break;
                case "initial" when _initial.Count < MaxInitial:
                    _initial.Add(await SaveAsync(section, files.Initial(_initial.Count), part, aborted));
                    break;
                case "options" when _options is null:
                    _options = await FromClient(JobOptions.ReadAsync(section.Body, aborted));
                    break;
                case "operation" or "nodes" or "fixed" or "initial" or "previous" or "previousJob" or "options":
                    throw new InputException($"The request has too many parts named '{part}'.");
                default:
                    throw new InputException($"Unknown part '{part}'. The parts are operation, graph, unreadable, options, nodes, initial, fixed, previous and previousJob.");
            }
        }

        RequireGraphs();
        CheckPrevious();

        // A single search keeps the fingerprint that earlier releases stored for it.
        if (Operation != Operation.Search)
        {
            _hashes.Add("operation", Operation.Name);
        }
    }

    private static async Task<string> ReadWordAsync(Stream body, CancellationToken aborted)
    {
        var bytes = new byte[MaxNameLength];
        var length = await body.ReadAtLeastAsync(bytes, bytes.Length, throwOnEndOfStream: false, aborted);
        return Encoding.UTF8.GetString(bytes, 0, length).Trim();
    }

    private void RequireGraphs()
    {
        if (_graphs.Count == 0)
        {
            throw new InputException("The request has no part named 'graph'.");
        }

        if (_graphs.Count > 1 && !Operation.TakesManyGraphs)
        {
            var others = Operation.All.Where(other => other.TakesManyGraphs).Select(other => other.Name);
            throw new InputException(
                $"The request has too many parts named 'graph': a {Operation.Name} takes one. The operations for several are {string.Join(" and ", others)}.");
        }
    }

    private void CheckPrevious()
    {
        if (_previous is not null && PreviousJob is not null)
        {
            throw new InputException("The request has both a previous partition and a previous job. Give one of them.");
        }

        if (Names.Previous is not null && Operation != Operation.Search)
        {
            throw PreviousPartition.NotTakenBy($"A {Operation.Name}");
        }
    }

    private static string Boundary(HttpRequest request) =>
        MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
        && type.MediaType.Equals("multipart/form-data", StringComparison.OrdinalIgnoreCase)
        && HeaderUtilities.RemoveQuotes(type.Boundary) is { Length: > 0 and <= MaxBoundaryLength } boundary
            ? boundary.ToString()
            : throw new RefusalException(StatusCodes.Status415UnsupportedMediaType, "Send multipart/form-data, with the network as a file named 'graph'.");

    /// <summary>Returns the client's name for the file.</summary>
    private async Task<string> SaveAsync(MultipartSection section, string path, string part, CancellationToken aborted)
    {
        var name = NameOf(section.GetContentDispositionHeader()!) ?? part;
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        using var buffer = MemoryPool<byte>.Shared.Rent(1 << 16);
        await using var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        while (await FromClient(section.Body.ReadAsync(buffer.Memory, aborted).AsTask()) is > 0 and var count)
        {
            if ((_received += count) > limit)
            {
                throw TooLarge();
            }

            hash.AppendData(buffer.Memory.Span[..count]);
            await file.WriteAsync(buffer.Memory[..count], aborted);
        }

        file.Flush(flushToDisk: true);
        hash.AppendData(Encoding.UTF8.GetBytes(name));
        _hashes.Add(Path.GetFileName(path), Convert.ToHexStringLower(hash.GetHashAndReset()));
        return name;
    }

    // The name is only ever a label and a hint at the format, so any text will do.
    private static string? NameOf(ContentDispositionHeaderValue header)
    {
        // Browsers and curl spell a quotation mark as %22, and leave other percent signs as they are.
        var name = header.FileNameStar.HasValue
            ? header.FileNameStar.ToString()
            : HeaderUtilities.UnescapeAsQuotedString(header.FileName).ToString().Replace("%22", "\"", StringComparison.Ordinal);
        return name.Length > MaxNameLength ? throw new InputException($"A file's name may have at most {MaxNameLength} characters.")
            : name.Length == 0 ? null
            : name;
    }

    // The multipart reader reports a broken body with the exception types that a broken disk would.
    private async Task<T> FromClient<T>(Task<T> reading)
    {
        try
        {
            return await reading;
        }
        catch (BadHttpRequestException error) when (error.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw TooLarge();
        }
        catch (Exception error) when (error is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            throw new InputException("The multipart body is malformed or incomplete.", error);
        }
    }

    private RefusalException TooLarge() => RefusalException.TooLarge($"The upload is larger than this service's limit of {ByteSize.Format(limit)} (--max-upload).");
}
