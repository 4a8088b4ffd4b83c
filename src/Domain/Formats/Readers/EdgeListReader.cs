using System.Text;

namespace ModCsa.Formats;

/// <summary>Reads a table with an edge in each row. Once the layout is known, a row costs no allocation.</summary>
internal sealed class EdgeListReader
{
    private readonly GraphDraft draft;
    private readonly TableSample sample;
    private readonly EdgeListBanner banner;
    private readonly EdgeLayout layout;
    private readonly DecimalMark mark;
    private readonly PythonDictionary? dictionaries;
    private readonly byte[][] header;
    private readonly bool isOwnCsv;
    private readonly bool expectsWeights;
    private readonly Rows rows;

    private EdgeListReader(GraphDraft draft, TableSample sample)
    {
        (this.draft, this.sample) = (draft, sample);
        banner = new EdgeListBanner(sample);
        layout = new EdgeLayout(sample, draft.Options, banner.IsUnweighted);
        draft.WeightColumn = layout.Weight < 0 ? "" : layout.NameOf(layout.Weight);
        dictionaries = layout is { HasDictionaries: true, Weight: >= 0 } ? new PythonDictionary(draft) : null;
        mark = layout.Weight < 0 || layout.HasDictionaries
            ? DecimalMark.Point
            : DecimalMark.Of(sample, layout.Start, layout.Weight, layout.Weight, draft.Options);
        header = Array.ConvertAll(layout.Header?.Cells ?? [], Encoding.UTF8.GetBytes);
        isOwnCsv = PartitionTable.IsOwnCsv(sample);
        expectsWeights = sample.Body.Exists(row => row[layout.Weight].Length > 0);
        rows = sample.RowsFrom(layout.Start);
    }

    private bool IsBelowFirstRow => sample.Body.Count > 0 && rows.RowStart > sample.Body[0].Start;

    public static void Read(GraphDraft draft, TableSample sample) => new EdgeListReader(draft, sample).Read();

    private void Read()
    {
        var source = draft.Source;
        var direction = banner.IsDirected ? Direction.Arc : Direction.Edge;
        var needed = Math.Max(layout.Source, layout.Target) + 1;
        var batch = new EdgeBatch(draft);
        int lookalikes = 0, headers = 0;
        while (rows.Next())
        {
            if (rows.IsMarked && !sample.IsData(rows.Width))
            {
                lookalikes += rows.Width == sample.Width && IsBelowFirstRow ? 1 : 0;
                continue;
            }

            if (header.Length > 0 && RepeatsHeader())
            {
                headers++;
                continue;
            }

            if (rows.Count < needed || rows.Count > layout.Width || (rows.Width < layout.Width && header.Length > 0))
            {
                CheckWidth(needed);
            }

            batch.Add(Name(layout.Source, 0), Name(layout.Target, 1), layout.Weight < 0 ? null : Weight(), layout.Type < 0 ? direction : Type());
        }

        batch.Flush();
        dictionaries?.Finish();
        banner.Reconcile(draft);
        Note(lookalikes > 0, $"{Printable.Count(lookalikes, "line")} starting with # or % taken for comments. To keep such a name, quote it.");
        Note(headers > 0, $"The header recurs {Printable.Count(headers, "time")}, and was skipped.");
        Note(rows.FirstLongCell >= 0, $"A quoted cell runs over several lines, first on line {source.LineAt(rows.FirstLongCell)}.");
        Note(
            layout.Names is null && draft.Options.Header is null && draft.Listed > 2 && HeaderGuess.IsDoubtful(sample),
            "The first row was read as an edge, though its nodes have no other. If it names the columns, use --header yes.");
        Note(
            layout.Names is null && draft.Listed > 5 && sample.Body is [var top, ..] && LooksLikeCounts(top),
            "The first row was read as an edge, though it looks like the numbers of nodes and edges. If it is, put a # before it.");

        void Note(bool applies, string note)
        {
            if (applies)
            {
                source.Notes.Add(note);
            }
        }
    }

    /// <summary>Read as an edge, the counts may have added two nodes of their own.</summary>
    private bool LooksLikeCounts(SampleRow row) =>
        Numbers.Whole(row[row.Count - 1]) == draft.Listed - 1 && Math.Abs(Numbers.Whole(row[0]) - draft.Ids.Count) <= 2;

    private ReadOnlySpan<byte> Name(int column, int side) =>
        (banner.IsBipartite || isOwnCsv) && !rows[column].IsEmpty ? Respelt(column, side) : rows[column];

    private byte[] Respelt(int column, int side) =>
        Encoding.UTF8.GetBytes(isOwnCsv ? Cells.Unguard(rows.Text(column)) : EdgeListBanner.SideName(side, rows.Text(column)));

    private double? Weight()
    {
        var cell = rows[layout.Weight];
        if (cell.IsEmpty && layout.Names is null && draft.Options.WeightColumn is null && (rows.Width <= layout.Weight || !expectsWeights))
        {
            return null;
        }

        if (dictionaries is not null)
        {
            return dictionaries.Weight(cell);
        }

        var weight = mark.Parse(cell);
        if (double.IsNaN(weight))
        {
            mark.RefuseOtherMark(cell, draft.Source);
            if (sample.Separator == ' ' && !Numbers.TryParse(cell, out _))
            {
                throw draft.Source.Error($"the weight {Printable.Quote(cell)} is not a number. Quote names that have spaces, "
                    + "or use --unweighted to ignore this column, or --format sif or adjlist if it holds nodes.");
            }
        }

        return draft.Checked(weight, cell);
    }

    private Direction Type()
    {
        var cell = rows[layout.Type];
        return Ascii.EqualsIgnoreCase(cell, "directed"u8) ? Direction.Arc
            : Ascii.EqualsIgnoreCase(cell, "undirected"u8) || Ascii.EqualsIgnoreCase(cell, "mutual"u8) || draft.Options.Directed is not null
                ? Direction.Edge
            : throw draft.Source.Error(
                $"the type {Printable.Quote(cell)} is neither Directed nor Undirected. --directed or --undirected settles it for all edges.");
    }

    /// <summary>Files that were joined end to end have their header more than once.</summary>
    private bool RepeatsHeader()
    {
        for (var column = 0; column < header.Length; column++)
        {
            if (!rows[column].SequenceEqual(header[column]))
            {
                return false;
            }
        }

        return rows.Count == header.Length;
    }

    private void CheckWidth(int needed)
    {
        var source = draft.Source;
        var separator = ReadOptions.NameOf(sample.Separator);
        if (rows.Count < needed)
        {
            var line = source.Bytes.AsSpan(rows.RowStart, source.EndOfLine(rows.RowStart) - rows.RowStart);
            throw source.Error($"expected two nodes (separator: {separator}), but found {Printable.Quote(line)}."
                + (rows.IsUnfinished && IsBelowFirstRow
                    ? " The file may be truncated."
                    : " If it is no edge list, use --format; for another separator, --separator."));
        }

        // Columns that were picked by position are trusted, however many follow them.
        if (rows.Count > Math.Max(layout.Width, layout.Header?.Width ?? 0) && (layout.Names is not null || draft.Options.TargetColumn is null))
        {
            var expected = layout.Names is null ? $"others have {sample.Width}" : $"the header has {layout.Width}";
            throw source.Error($"this row has {rows.Count} cells (separator: {separator}), where {expected}. "
                + "Quote any name or number that holds the separator, or use --separator; for lists of neighbours, --format adjlist.");
        }

        if (rows.Width < layout.Width && rows.IsUnfinished && sample.Width >= layout.Width && sample.Separator != ' ')
        {
            throw source.Error($"the last row has {rows.Width} of {layout.Width} cells. The file is truncated.");
        }
    }
}
