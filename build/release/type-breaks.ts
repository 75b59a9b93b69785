import ts from 'typescript';

// Comparing two reports as text would refuse harmless changes too. So this writes a program that uses all
// that the older report offers, and compiles it against the newer one.

interface Use {
  readonly what: string;
  readonly code: string;
}

type Shaped = ts.ClassDeclaration | ts.InterfaceDeclaration;

const DECLARATION = /^(export )?(?=(abstract )?class |function |const |interface |type )/gm;

/** What a program written against `released` could do, and can no longer. */
export function typeBreaks(released: string, current: string): string[] {
  const { statements } = ts.createSourceFile('released.ts', declarationsIn(released), ts.ScriptTarget.Latest, true);
  const inputs = inputTypes(statements);
  const uses = statements.flatMap((statement) => usesOf(statement, inputs));
  const program = `${uses.map(({ code }) => `{ ${code.replace(/\s+/g, ' ')} }\n`).join('')}${declarationsIn(current)}\nexport {};`;
  return [...new Set(errorsIn(program).map(({ line, text }) => `${uses[line]?.what ?? 'The report'}: ${text}`))];
}

function declarationsIn(report: string): string {
  return report.split(/^```\w*$/m)[1].replace(DECLARATION, 'declare ');
}

/** The types that a program gives to the library. They may allow more, whereas those that it gets may promise more. */
function inputTypes(statements: readonly ts.Statement[]): Set<string> {
  const names = new Set<string>();
  const visit = (node: ts.Node, isInput: boolean): void => {
    if (isInput && ts.isIdentifier(node)) names.add(node.text);
    ts.forEachChild(node, (child) => visit(child, isInput || ts.isParameter(node)));
  };
  for (const statement of statements) visit(statement, false);
  const plain = statements.filter((one) => ts.isInterfaceDeclaration(one) || ts.isTypeAliasDeclaration(one));
  for (const name of names) plain.filter((one) => one.name.text === name).forEach((one) => visit(one, true));
  return names;
}

function usesOf(statement: ts.Statement, inputs: ReadonlySet<string>): Use[] {
  if (ts.isFunctionDeclaration(statement)) return calls(textOf(statement.name), statement, textOf(statement.name));
  if (ts.isVariableStatement(statement)) {
    const [{ name, type }] = statement.declarationList.declarations;
    // These are the lists behind types of choices, so they may grow.
    const isList = textOf(type).startsWith('readonly [');
    const [before, now] = [textOf(type), `typeof ${textOf(name)}`].map((all) =>
      isList ? `(${all})[number]` : `keyof (${all})`,
    );
    return [{ what: textOf(name), code: `(given: ${before}) => { const got: ${now} = given; };` }];
  }
  if (ts.isTypeAliasDeclaration(statement)) {
    const code = `${generics(statement)}(given: ${textOf(statement.type)}): ${selfType(statement)} => given;`;
    return [{ what: textOf(statement.name), code }];
  }
  if (!ts.isClassDeclaration(statement) && !ts.isInterfaceDeclaration(statement)) return [];
  const what = textOf(statement.name);
  const self = selfType(statement);
  const bases = statement.heritageClauses?.flatMap(({ types }) => types.map(textOf)) ?? [];
  const members: readonly (ts.ClassElement | ts.TypeElement)[] = statement.members;
  if (ts.isInterfaceDeclaration(statement) && inputs.has(what)) {
    const shape = [...bases, `{ ${members.map(textOf).join(' ')} }`].join(' & ');
    const code = `${generics(statement)}(given: ${shape}, key: keyof (${shape})): [${self}, keyof ${self}] => [given, key];`;
    return [{ what, code }];
  }
  return [
    ...['unknown', ...bases].map((base) => ({ what, code: `${generics(statement)}(self: ${self}): ${base} => self;` })),
    ...members.flatMap((member) => memberUses(statement, member)),
  ];
}

function memberUses(owner: Shaped, member: ts.ClassElement | ts.TypeElement): Use[] {
  const has = (flag: ts.ModifierFlags): boolean => (ts.getCombinedModifierFlags(member) & flag) !== 0;
  const ownerName = textOf(owner.name);
  const name = textOf(member.name);
  if (has(ts.ModifierFlags.NonPublicAccessibilityModifier)) return [];
  if (ts.isConstructorDeclaration(member)) {
    const isAbstract = ts.getCombinedModifierFlags(owner) & ts.ModifierFlags.Abstract;
    return isAbstract ? [] : calls(`new ${ownerName}`, member, `new ${ownerName}`, owner);
  }
  const what = `${ownerName}.${name}`;
  const place = `${has(ts.ModifierFlags.Static) ? ownerName : 'self'}${name.startsWith('[') ? name : `.${name}`}`;
  const isOptional = 'questionToken' in member && member.questionToken !== undefined;
  if (ts.isMethodDeclaration(member) || ts.isMethodSignature(member))
    return calls(what, member, isOptional ? `${place}!` : place, owner);
  const self = `${generics(owner)}(self: ${selfType(owner)}`;
  const reading = (type: string): Use => ({ what, code: `${self}) => { const got: ${type} = ${place}; };` });
  const writing = (type: string): Use => ({ what, code: `${self}, given: ${type}) => (${place} = given);` });
  if (ts.isGetAccessor(member)) return [reading(textOf(member.type))];
  if (ts.isSetAccessor(member)) return [writing(textOf(member.parameters[0].type))];
  if (!ts.isPropertyDeclaration(member) && !ts.isPropertySignature(member)) return [];
  const type = `(${textOf(member.type) || textOf((member as ts.PropertyDeclaration).initializer)})${isOptional ? ' | undefined' : ''}`;
  return has(ts.ModifierFlags.Readonly) ? [reading(type)] : [reading(type), writing(type)];
}

/** One call with every argument, and one with only those that were required. */
function calls(what: string, signature: ts.SignatureDeclaration, callee: string, owner?: Shaped): Use[] {
  const outer = owner ? `${generics(owner)}(self: ${selfType(owner)}) => ` : '';
  const required = signature.parameters.filter((one) => !one.questionToken && !one.dotDotDotToken);
  const typeText = (type: ts.TypeNode | undefined): string => textOf(type).replace(/\bthis\b/g, 'typeof self');
  const result = typeText(signature.type) || 'unknown';
  return [signature.parameters, required].map((parameters) => {
    const names = parameters.map((one, at) => `${textOf(one.dotDotDotToken)}given${at}`);
    const typed = parameters.map((one, at) => `${names[at]}${textOf(one.questionToken)}: ${typeText(one.type)}`);
    return { what, code: `${outer}${generics(signature)}(${typed.join()}): ${result} => ${callee}(${names.join()});` };
  });
}

function generics({ typeParameters }: Pick<Shaped, 'typeParameters'>): string {
  return typeParameters ? `<${typeParameters.map(textOf).join()}>` : '';
}

function selfType({ name, typeParameters }: Shaped | ts.TypeAliasDeclaration): string {
  return textOf(name) + (typeParameters ? `<${typeParameters.map((one) => one.name.text).join()}>` : '');
}

function textOf(node: ts.Node | undefined): string {
  return node?.getText() ?? '';
}

function errorsIn(source: string): { line: number; text: string }[] {
  const options = { strict: true, target: ts.ScriptTarget.ES2023, lib: ['lib.es2023.d.ts'], types: [], noEmit: true };
  const file = ts.createSourceFile('uses.ts', source, options.target);
  const host = ts.createCompilerHost(options);
  const program = ts.createProgram([file.fileName], options, {
    ...host,
    getSourceFile: (name, version) => (name === file.fileName ? file : host.getSourceFile(name, version)),
  });
  return ts.getPreEmitDiagnostics(program, file).map(({ start = 0, messageText }) => ({
    line: file.getLineAndCharacterOfPosition(start).line,
    text: ts.flattenDiagnosticMessageText(messageText, ' '),
  }));
}
