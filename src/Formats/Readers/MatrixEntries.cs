using ModCsa.Formats.Drafts;
using ModCsa.Formats.Text;

namespace ModCsa.Formats.Readers;

/// <summary>Reads a dense matrix that starts on the next row, however its entries are spread over lines.</summary>
internal sealed class MatrixEntries(GraphDraft draft, Rows rows)
{
    private readonly MatrixDiagonal _diagonal = new(draft);
    private int _cell = rows.Count;

    public void AddNext(int row, int column, Direction direction)
    {
        if (Next(row, column) is not 0 and var weight && !_diagonal.Holds(row, column, weight))
        {
            draft.Add(row, column, weight, direction);
        }
    }

    public double Next(int row, int column)
    {
        if (_cell == rows.Count)
        {
            _cell = rows.Next() ? 0 : throw draft.Source.ErrorAtEnd($"the file ends inside the matrix, before row {row + 1}, column {column + 1}.");
        }

        return draft.Entry(rows[_cell++], isDiagonal: row == column);
    }

    public void Finish(Direction direction)
    {
        if (_cell < rows.Count)
        {
            throw draft.Source.Error("the matrix has more entries than its size allows.");
        }

        _diagonal.Loops(draft.Pairs()).ForEach(loop => draft.Add(loop.Node, loop.Node, loop.Weight, direction));
    }
}
