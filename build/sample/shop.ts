import { type DataColumn, DataSet, type DataTable, DateTime, keepSummary } from '../../shared';

// A tea and coffee wholesaler. Every name in it is made up.

const CUSTOMERS = [
  ['AMBER', 'Amber Lane Café', 'Bristol', 'United Kingdom'],
  ['BLEUE', 'La Tasse Bleue', 'Lyon', 'France'],
  ['BRYGG', 'Bryggeri Nordlys', 'Tromsø', 'Norway'],
  ['CANAL', 'Canal Street Kitchen', 'Utrecht', 'Netherlands'],
  ['DUNEN', 'Dünenhaus Teestube', 'Husum', 'Germany'],
  ['FAROL', 'Café do Farol', 'Aveiro', 'Portugal'],
  ['GRANO', 'Grano e Miele', 'Parma', 'Italy'],
  ['HARBR', 'Harbour Light Hotel', 'Galway', 'Ireland'],
  ['KANEL', 'Kanel & Kardemumma', 'Umeå', 'Sweden'],
  ['LINDE', 'Zur Alten Linde', 'Görlitz', 'Germany'],
  ['MOLIN', 'El Molino Verde', 'León', 'Spain'],
  ['OWLET', 'The Owlet Bookshop', 'York', 'United Kingdom'],
  ['PIEKA', 'Piekarnia pod Żurawiem', 'Toruń', 'Poland'],
  ['QUAIS', 'Le Comptoir des Quais', 'Nantes', 'France'],
  ['SAUNA', 'Saunakahvila Höyry', 'Oulu', 'Finland'],
  ['VLTAV', 'Čajovna U Vltavy', 'Písek', 'Czechia'],
];

const CATEGORIES: [name: string, parent: number | null][] = [
  ['Drinks', null],
  ['Tea', 1],
  ['Coffee', 1],
  ['Green tea', 2],
  ['Black tea', 2],
  ['Equipment', null],
  ['Pantry', null],
];

const PRODUCTS: [name: string, category: number, price: string][] = [
  ['Sencha, 500 g', 4, '24.50'],
  ['Jasmine pearls, 250 g', 4, '31.00'],
  ['Assam, 1 kg', 5, '28.90'],
  ['Earl Grey, 1 kg', 5, '26.40'],
  ['Rooibos, 1 kg', 2, '17.80'],
  ['House espresso, 1 kg', 3, '19.50'],
  ['Filter roast, 1 kg', 3, '22.00'],
  ['Decaf, 500 g', 3, '12.75'],
  ['Glass teapot', 6, '18.00'],
  ['Paper filters, 400', 6, '9.60'],
  ['Hand grinder', 6, '54.00'],
  ['Heather honey, 1 kg', 7, '14.20'],
  ['Oat biscuits, 120', 7, '21.30'],
  ['Rock sugar, 2 kg', 7, '8.45'],
];

const ORDER_COUNT = 72;
const DAY_MS = 86_400_000;

export function sampleShop(): DataSet {
  const set = new DataSet('Shop');
  const numbered = (table: DataTable, name: string, first: number): DataColumn => {
    table.primaryKey = table.columns.add(name, 'Int32', { autoIncrement: true, autoIncrementSeed: first });
    return table.primaryKey[0];
  };
  const customers = set.tables.add('Customers');
  const orders = set.tables.add('Orders');
  const lines = set.tables.add('Order Lines');
  const products = set.tables.add('Products');
  const categories = set.tables.add('Categories');

  customers.primaryKey = customers.columns.add('CustomerID', 'String', { maxLength: 5 });
  customers.columns.add('Company', 'String', { allowNull: false });
  for (const name of ['City', 'Country']) customers.columns.add(name);

  const orderId = numbered(orders, 'OrderID', 1001);
  set.relations.add(
    'CustomerOrders',
    customers.primaryKey,
    orders.columns.add('CustomerID', 'String', { allowNull: false }),
  );
  orders.columns.add('Ordered', 'DateTime');
  orders.columns.add('Status', 'String', {
    defaultValue: 'Open',
    rules: { allowedValues: ['Open', 'Packed', 'Shipped'] },
  });
  orders.columns.add('Paid', 'Boolean', { defaultValue: false });
  orders.columns.add('Note');

  const categoryId = numbered(categories, 'CategoryID', 1);
  categories.columns.add('Name', 'String', { allowNull: false });
  set.relations.add('Subcategories', categoryId, categories.columns.add('ParentID', 'Int32'));

  const productId = numbered(products, 'ProductID', 1);
  products.columns.add('Name', 'String', { allowNull: false, unique: true });
  set.relations.add('CategoryProducts', categoryId, products.columns.add('CategoryID', 'Int32'));
  products.columns.add('Price', 'Decimal', { rules: { minimum: 0 } });

  lines.primaryKey = [lines.columns.add('OrderID', 'Int32'), lines.columns.add('ProductID', 'Int32')];
  set.relations.add('OrderLines', orderId, lines.primaryKey[0]);
  set.relations.add('ProductLines', productId, lines.primaryKey[1]);
  lines.columns.add('Product', 'String', 'Parent(ProductLines).Name');
  lines.columns.add('Quantity', 'Int32', { allowNull: false, defaultValue: 1, rules: { minimum: 1 } });
  lines.columns.add('Price', 'Decimal');
  lines.columns.add('Amount', 'Decimal', 'Quantity * Price');
  orders.columns.add('Total', 'Decimal', 'Sum(Child.Amount)').setOrdinal(5);
  customers.columns.add('Orders', 'Int32', 'Count(Child.OrderID)');
  customers.columns.add('Spent', 'Decimal', 'Sum(Child.Total)');
  Object.assign(products.constraints.foreignKeys[0], { deleteRule: 'SetNull' });
  Object.assign(lines.constraints.foreignKeys[1], { deleteRule: 'None' });

  customers.load(CUSTOMERS);
  categories.load(CATEGORIES.map(([name, parent]) => ({ Name: name, ParentID: parent })));
  products.load(PRODUCTS.map(([name, category, price]) => ({ Name: name, CategoryID: category, Price: price })));
  fillOrders(orders, lines);
  keepSummary(set, {
    name: 'Sales by month',
    table: lines.name,
    rows: [{ expression: 'Parent(OrderLines).Ordered', period: 'month', label: 'Month' }],
    columns: [{ expression: 'Parent(ProductLines).Parent(CategoryProducts).Name' }],
    values: [{ expression: 'Amount', total: 'Sum', label: 'Sales' }],
    chart: 'stacked',
  });
  set.acceptChanges();
  return set;
}

/** The same orders every time. The first customer has six, and the first of those three lines. */
function fillOrders(orders: DataTable, lines: DataTable): void {
  for (let at = 0; at < ORDER_COUNT; at++) {
    const customer = at % 12 === 0 ? 0 : 1 + (((at * at + at * 7) % 29) % (CUSTOMERS.length - 1));
    const day = new Date(Date.UTC(2025, 0, 6) + (at * 4 + (at % 3)) * DAY_MS).toISOString().slice(0, 10);
    const status = at < 58 ? 'Shipped' : at < 66 ? 'Packed' : 'Open';
    const note = at % 9 === 3 ? 'Ring the bell at the side door' : null;
    const order = orders.rows.add({
      CustomerID: CUSTOMERS[customer][0],
      Ordered: DateTime.parse(day),
      Status: status,
      Paid: at < 48 || at % 4 === 1,
      Note: note,
    });
    for (let line = 0; line < 1 + ((at + 2) % 5); line++) {
      const product = (at * 5 + line * 3) % PRODUCTS.length;
      lines.rows.add({
        OrderID: order.get('OrderID'),
        ProductID: product + 1,
        Quantity: 2 + ((at * 3 + line * 7) % 11),
        Price: PRODUCTS[product][2],
      });
    }
  }
}
