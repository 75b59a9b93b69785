import * as z from 'zod';

export const TEXT_SEARCH = z.object({ text: z.string().min(1), matchCase: z.boolean(), wholeCell: z.boolean() });
