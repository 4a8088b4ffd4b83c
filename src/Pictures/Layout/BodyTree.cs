namespace ModCsa.Pictures.Layout;

/// <summary>
/// Bodies in nested boxes, so that a distant box acts as one charge (Barnes and Hut 1986) and only near bodies are
/// tested for collisions.
/// </summary>
internal sealed class BodyTree(Body[] bodies)
{
    private const int LeafSize = 6;

    private readonly Body[] _order = [.. bodies];

    /// <summary>In preorder.</summary>
    private readonly Cell[] _cells = new Cell[2 * bodies.Length];
    private int _count;

    public void Build()
    {
        _count = 0;
        if (_order.Length > 0)
        {
            Add(0, _order.Length);
        }
    }

    public void Repel(Body body, double heat, double reach)
    {
        double forceX = 0, forceY = 0;
        for (var at = 0; at < _count;)
        {
            ref var cell = ref _cells[at];
            double x = body.X - cell.X, y = body.Y - cell.Y, square = (x * x) + (y * y);
            if (square > cell.SquaredDiagonal)
            {
                Push(x, y, square, cell.Charge);
                at = cell.Next;
            }
            else if (cell.Next == ++at)
            {
                for (var index = cell.Start; index < cell.End; index++)
                {
                    (x, y) = (body.X - _order[index].X, body.Y - _order[index].Y);
                    Push(x, y, (x * x) + (y * y), _order[index].Charge);
                }
            }
        }

        body.SpeedX += heat * forceX;
        body.SpeedY += heat * forceY;

        void Push(double x, double y, double square, double charge)
        {
            var force = square < reach * reach ? charge / (square + 4) : 0;
            forceX += x * force;
            forceY += y * force;
        }
    }

    /// <summary>Moves a body and each that it overlaps apart, the smaller one farther.</summary>
    public void Collide(Body body)
    {
        var own = new Circle(body.X, body.Y, body.Room).Box;
        for (var at = 0; at < _count;)
        {
            ref var cell = ref _cells[at];
            if (!cell.Occupied.Overlaps(own))
            {
                at = cell.Next;
            }
            else if (cell.Next == ++at)
            {
                foreach (var other in _order.AsSpan(cell.Start..cell.End))
                {
                    var (x, y) = (body.X == other.X ? 1e-3 : body.X - other.X, body.Y - other.Y);
                    var distance = Circle.Length(x, y);
                    if (other != body && distance < body.Room + other.Room)
                    {
                        var push = (body.Room + other.Room - distance) / distance;
                        var share = other.Room * other.Room / ((body.Room * body.Room) + (other.Room * other.Room));
                        body.Move(x * push * share, y * push * share);
                        other.Move(-x * push * (1 - share), -y * push * (1 - share));
                    }
                }
            }
        }
    }

    private void Add(int start, int end)
    {
        double left = double.MaxValue, top = double.MaxValue, right = double.MinValue, bottom = double.MinValue;
        double charge = 0, x = 0, y = 0, room = 0;
        foreach (var body in _order.AsSpan(start..end))
        {
            left = body.X < left ? body.X : left;
            right = body.X > right ? body.X : right;
            top = body.Y < top ? body.Y : top;
            bottom = body.Y > bottom ? body.Y : bottom;
            room = body.Room > room ? body.Room : room;
            charge += body.Charge;
            x += body.Charge * body.X;
            y += body.Charge * body.Y;
        }

        var at = _count++;
        var box = new Box(left, top, right, bottom);
        if (end - start > LeafSize)
        {
            // Split the longer side in half.
            var isWide = box.Width > box.Height;
            var (splitX, splitY) = (box.X, box.Y);
            var middle = start;
            for (var index = start; index < end; index++)
            {
                if (isWide ? _order[index].X < splitX : _order[index].Y < splitY)
                {
                    (_order[index], _order[middle]) = (_order[middle], _order[index]);
                    middle++;
                }
            }

            middle = middle == start || middle == end ? (start + end) / 2 : middle;
            Add(start, middle);
            Add(middle, end);
        }

        // A body is never farther from its own cell's centre than the diagonal, so it does not repel itself.
        var squaredDiagonal = (box.Width * box.Width) + (box.Height * box.Height) + 1;
        _cells[at] = new Cell(x / charge, y / charge, charge, squaredDiagonal, box.Grown(room), start, end, _count);
    }

    /// <param name="Next">The first cell that is not inside this one.</param>
    private readonly record struct Cell(
        double X, double Y, double Charge, double SquaredDiagonal, Box Occupied, int Start, int End, int Next);
}
