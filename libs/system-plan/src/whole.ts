import { z } from 'zod';

export const whole = (min: number, max: number) => z.number().int().min(min).max(max);
