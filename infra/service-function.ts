import { Duration, RemovalPolicy, Validations } from 'aws-cdk-lib';
import { Platform } from 'aws-cdk-lib/aws-ecr-assets';
import { PolicyStatement, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import * as lambda from 'aws-cdk-lib/aws-lambda';
import { LogGroup, RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import { Construct } from 'constructs';
import type { Environment } from '../functions/aws/settings.ts';
import { FUNCTIONS, type FunctionName, type FunctionSpec, memoryOf } from './functions.ts';

export interface Shared {
  bucket: IBucket;
  layers: Record<string, lambda.ILayerVersion>;
  environment: Environment;
  plannerMB: number;
}

const ARCHITECTURE = lambda.Architecture.X86_64;
const RUNTIME = lambda.Runtime.NODEJS_24_X;

export function createLogGroup(scope: Construct, id: string): LogGroup {
  return new LogGroup(scope, id, { retention: RetentionDays.THREE_MONTHS, removalPolicy: RemovalPolicy.DESTROY });
}

export function createLayer(scope: Construct, name: string, folder: string): lambda.LayerVersion {
  return new lambda.LayerVersion(scope, `${name}Layer`, {
    description: `The library ${name}`,
    code: lambda.Code.fromAsset(folder),
    compatibleArchitectures: [ARCHITECTURE],
    compatibleRuntimes: [RUNTIME],
  });
}

function statementsOf(spec: FunctionSpec, { bucket, environment }: Shared): PolicyStatement[] {
  const objects = (patterns: string[] = []): string[] => patterns.map((pattern) => bucket.arnForObjects(pattern));
  const grants = {
    's3:GetObject': objects(spec.reads),
    's3:PutObject': objects(spec.writes),
    's3:DeleteObject': objects(spec.deletes),
    's3:PutObjectTagging': objects(spec.tags),
    's3:ListBucket': spec.lists ? [bucket.bucketArn] : [],
    'states:StartExecution': spec.startsRuns ? [environment.CLOUDGAP_WORKFLOW_ARN] : [],
  };
  return Object.entries(grants)
    .filter(([, resources]) => resources.length > 0)
    .map(([action, resources]) => new PolicyStatement({ actions: [action], resources }));
}

/** A function with a role and a log group of its own, and only the rights that its entry in `FUNCTIONS` lists. */
export function createFunction(parent: Construct, name: FunctionName, code: string, shared: Shared): lambda.Function {
  const spec: FunctionSpec = FUNCTIONS[name];
  const scope = new Construct(parent, name);
  const logGroup = createLogGroup(scope, 'Logs');
  const role = new Role(scope, 'Role', { assumedBy: new ServicePrincipal('lambda.amazonaws.com') });
  logGroup.grantWrite(role);
  for (const statement of statementsOf(spec, shared)) role.addToPolicy(statement);
  Validations.of(role).acknowledge({
    id: 'AwsSolutions-IAM5',
    reason: "A wildcard stands only for the name of a mission or a file, within the folders of this function's job.",
  });

  const settings = {
    description: spec.description,
    role,
    logGroup,
    architecture: ARCHITECTURE,
    memorySize: memoryOf(spec, shared.plannerMB),
    timeout: Duration.seconds(spec.timeoutS),
    environment: shared.environment as Record<string, string>,
  };
  if (name === 'forecast') {
    const image = lambda.DockerImageCode.fromImageAsset(code, { platform: Platform.LINUX_AMD64 });
    return new lambda.DockerImageFunction(scope, 'Function', { ...settings, code: image });
  }
  Validations.of(scope).acknowledge({
    id: 'AwsSolutions-L1',
    reason: 'The functions run on Node 24, the long-term release on which their bundles are tested.',
  });
  return new lambda.Function(scope, 'Function', {
    ...settings,
    runtime: RUNTIME,
    handler: 'index.handler',
    code: lambda.Code.fromAsset(code),
    layers: spec.layer ? [shared.layers[spec.layer]] : [],
  });
}

export type Functions = Record<FunctionName, lambda.Function>;
