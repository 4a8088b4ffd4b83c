using ModCsa.Formats.Checkpoints;

namespace ModCsa.Host.Service.Store;

/// <summary>One of a plan's graphs.</summary>
/// <param name="Name">What the results call it.</param>
/// <param name="Column">The group column, if it is one of a table's groups. Otherwise "".</param>
/// <param name="Read">Throws an <see cref="InputException"/> for a batch's graph that could not be read.</param>
internal sealed record NamedGraph(string Name, string Column, Func<InputsFile> Read);

/// <summary>
/// A plan's graphs as they were read, one after another, so that a batch is written and read without holding them all. After the signature,
/// each has a 1, its name, its column, why it could not be read or "", and its <see cref="InputsFile"/> after its length. A 0 ends the file.
/// </summary>
internal static class GraphsFile
{
    private static ReadOnlySpan<byte> Signature => "ModCsa job graphs 1\n"u8;

    /// <param name="keepsFault">Whether a graph's fault is stored in its place. If not, it is thrown.</param>
    public static void Write(Stream output, IEnumerable<NamedGraph> graphs, Func<InputException, bool> keepsFault)
    {
        using var writer = new BinaryWriter(output, System.Text.Encoding.UTF8, leaveOpen: true);
        writer.Write(Signature);
        foreach (var graph in graphs)
        {
            var (inputs, fault) = (Array.Empty<byte>(), "");
            try
            {
                inputs = graph.Read().Encode();
            }
            catch (InputException error) when (keepsFault(error))
            {
                fault = error.Text;
            }

            writer.Write(true);
            writer.Write(graph.Name);
            writer.Write(graph.Column);
            writer.Write(fault);
            writer.Write(inputs.Length);
            writer.Write(inputs);
        }

        writer.Write(false);
    }

    public static IEnumerable<NamedGraph> Read(JobFiles files)
    {
        files.Require([files.Graphs], "which holds the job's graphs");
        using var reader = new BinaryReader(new FileStream(files.Graphs, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete));
        if (!Signature.SequenceEqual(reader.ReadBytes(Signature.Length)))
        {
            throw Damaged(files);
        }

        while (Next(reader, files) is { } graph)
        {
            yield return graph;
        }
    }

    private static NamedGraph? Next(BinaryReader reader, JobFiles files)
    {
        try
        {
            if (!reader.ReadBoolean())
            {
                return null;
            }

            var name = reader.ReadString();
            var column = reader.ReadString();
            var fault = reader.ReadString();
            var length = reader.ReadInt32();
            var inputs = length >= 0 && length <= reader.BaseStream.Length ? reader.ReadBytes(length) : throw Damaged(files);
            return new NamedGraph(name, column, () => length == 0 ? throw new InputException(fault) : InputsFile.Decode(inputs) ?? throw Damaged(files));
        }
        catch (Exception error) when (error is EndOfStreamException or FormatException)
        {
            throw Damaged(files);
        }
    }

    private static RefusalException Damaged(JobFiles files) => RefusalException.Gone($"The job's file 'graphs' is damaged. {files.WhatIsLeft()}");
}
