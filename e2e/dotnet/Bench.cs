using System;
using System.Collections.Generic;
using System.Data;
using System.Diagnostics;
using System.IO;
using System.Linq;

/// The benchmark jobs of docs/performance.md, as a competent .NET programmer would write them.
static class Bench {
  static void Time(string job, Func<object> work) {
    GC.Collect();
    var clock = Stopwatch.StartNew();
    var check = work();
    Console.WriteLine(Json.Write(new Obj().With("job", job).With("ms", clock.ElapsedMilliseconds).With("check", Values.Format(check))));
  }

  /// The generated files have no quoted fields, so a plain split reads them: the peer's best case.
  static DataTable Load(string path, string name, params Type[] types) {
    var table = new DataTable(name);
    var header = File.ReadLines(path).First().Split(',');
    for (var i = 0; i < header.Length; i++) table.Columns.Add(header[i], types[i]);
    var cells = new object[types.Length];
    table.BeginLoadData();
    foreach (var line in File.ReadLines(path).Skip(1)) {
      var fields = line.Split(',');
      for (var i = 0; i < cells.Length; i++) cells[i] = Values.Parse(fields[i] == "" ? null : fields[i], types[i]);
      table.Rows.Add(cells);
    }
    table.EndLoadData();
    table.PrimaryKey = new[] { table.Columns[0] };
    table.AcceptChanges();
    return table;
  }

  public static void Run(string folder) {
    Type[] types = { typeof(int), typeof(int), typeof(string), typeof(DateTime), typeof(int), typeof(decimal), typeof(double), typeof(string) };
    var set = new DataSet("Shop");
    DataTable orders = null;
    var empty = GC.GetTotalMemory(true);
    Time("load csv", () => (orders = Load(Path.Combine(folder, "orders.csv"), "Orders", types)).Rows.Count);
    Console.WriteLine(Json.Write(new Obj().With("job", "memory").With("mb", (GC.GetTotalMemory(true) - empty) >> 20)));
    var count = orders.Rows.Count;
    var customers = Load(Path.Combine(folder, "customers.csv"), "Customers", typeof(int), typeof(string), typeof(string));
    var changes = Load(Path.Combine(folder, "changes.csv"), "Orders", types);
    set.Tables.AddRange(new[] { customers, orders });
    var xml = Path.Combine(folder, "dotnet.xml");

    Time("find", () => Enumerable.Range(0, 100000).Sum(i => (long)(int)orders.Rows.Find((int)(i * 7919L % count) + 1)["Quantity"]));
    Time("filter", () => orders.Select("Quantity * Price > 5000 AND Product LIKE '%7%'").Length);
    Time("sort", () => orders.Select("", "Product ASC, Price DESC, OrderID ASC")[0]["OrderID"]);
    Time("group", () => orders.Rows.Cast<DataRow>().GroupBy(r => (string)r["Product"]).Select(g => g.Sum(r => (decimal)r["Price"])).Max());
    Time("relate", () => set.Relations.Add("CustomerOrders", customers.Columns[0], orders.Columns[1]).ChildTable.Rows.Count);
    Time("write xml", () => { set.WriteXml(xml, XmlWriteMode.WriteSchema); return count; });
    Time("read xml", () => { var copy = new DataSet(); copy.ReadXml(xml); return copy.Tables["Orders"].Rows.Count; });
    Time("merge", () => { orders.Merge(changes); return orders.Rows.Count; });
    Time("computed column", () => { orders.Columns.Add("Total", typeof(decimal), "Quantity * Price"); return orders.Compute("Sum(Total)", ""); });
    Time("child aggregate", () => { customers.Columns.Add("Spent", typeof(decimal), "Sum(Child.Total)"); return customers.Compute("Max(Spent)", ""); });
    Time("edit", () => { for (var i = 1; i <= 100; i++) orders.Rows.Find(i)["Quantity"] = 1; return customers.Compute("Sum(Spent)", ""); });
  }
}
