import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import validateWorkflow from 'asl-validator';
import { beforeAll, expect, test } from 'vitest';
import { localWorkflow, MOST_PAYLOAD_BYTES, readWorkflow } from '../../cli/serve/workflow.ts';
import { TOPICS } from '../../functions/aws/subscriptions.ts';
import { newRun } from '../../shared/service/runs/run.ts';
import { keysOf } from '../../shared/service/storage/keys.ts';
import { workspace } from '../support/workspace.ts';
import { type Assembly, BUCKET, REGION, readAssembly } from '../system/aws/assembly.ts';
import { isAllowed } from '../system/aws/iam.ts';
import { assembleImage } from '../system/aws/image.ts';

const MB = 1024 * 1024;

// Synthesis runs cdk-nag, and fails at any finding that has no reason beside it.
let stack: Assembly;
beforeAll(() => {
  stack = readAssembly();
});

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());
const sizeOf = (files) => files.reduce((total, file) => total + statSync(file).size, 0);

test('the bucket is private, encrypted, versioned and kept, and its schedules never expire', () => {
  const { Properties, DeletionPolicy } = stack.ofType('AWS::S3::Bucket').find(({ id }) => id.startsWith('Bucket'));
  expect(DeletionPolicy).toBe('Retain');
  expect(Object.values(Properties.PublicAccessBlockConfiguration)).toEqual([true, true, true, true]);
  expect(Properties).toMatchObject({
    VersioningConfiguration: { Status: 'Enabled' },
    BucketEncryption: expect.anything(),
  });
  const expiring = Properties.LifecycleConfiguration.Rules.filter((rule) => rule.ExpirationInDays);
  expect(expiring.map(({ Prefix, TagFilters }) => [Prefix, TagFilters?.[0].Key])).toEqual([
    ['scratch/', undefined],
    ['cache/', undefined],
    ['clouds/', undefined],
    ['missions/', 'cloudgap-expires'],
  ]);
});

test('an upgrade replaces nothing that holds data or that callers have been given', () => {
  const released = {
    'AWS::S3::Bucket': ['Bucket83908E77'],
    'AWS::ApiGatewayV2::Api': ['Gateway43CB3636'],
    'AWS::ApiGatewayV2::Stage': ['GatewayStage04E5B0D6'],
    'AWS::ApiGatewayV2::Route': ['GatewayGETmissions0E6893F2', 'GatewayPUTmissionsnametargetsidlockEAE04B4F'],
    'AWS::StepFunctions::StateMachine': ['Workflow193EF7C1'],
    'AWS::Lambda::Function': ['sourceFunctionE94B37EB'],
    'AWS::SQS::Queue': ['DeadLettersBBF8BAAB'],
    'AWS::SNS::Topic': ['Alarms04B5A0BF'],
    'AWS::Cognito::UserPool': ['ConsoleUsersE8A0E376'],
    'AWS::CloudFront::Distribution': ['ConsoleSite26539DB4'],
  };
  for (const [type, ids] of Object.entries(released))
    expect(stack.ofType(type).map(({ id }) => id)).toEqual(expect.arrayContaining(ids));
  expect(stack.outputs).toMatchObject({
    BucketName: { Value: BUCKET },
    ApiUrl: { Value: 'Gateway43CB3636' },
    ApiArn: { Value: expect.stringContaining('Gateway43CB3636') },
    WorkflowArn: { Value: 'Workflow193EF7C1' },
    AlarmTopicArn: { Value: 'Alarms04B5A0BF' },
    DeadLetterQueueUrl: { Value: 'DeadLettersBBF8BAAB' },
  });
});

test.each([
  ['s3:PutObject', 'missions/m/schedules/latest.json', ['api', 'publish']],
  ['s3:PutObject', keysOf('m').proposal(1), ['publish']],
  ['s3:PutObject', keysOf('m').uplinks, ['api']],
  ['s3:DeleteObject', keysOf('m').event(1), []],
  ['s3:DeleteObject', 'missions/m/schedules/1.json', []],
  ['s3:PutObjectTagging', 'missions/m/schedules/1.json', []],
  ['s3:PutObject', 'missions/m/mission.json', ['api']],
  ['s3:PutObject', 'missions/m/versions/a.json', ['decide']],
  ['s3:DeleteObjectVersion', 'scratch/m/a', []],
  ['s3:GetObject', 'missions/m/mission.json', ['api', 'daily', 'decide', 'ingest', 'orders', 'publish', 'source']],
  ['s3:PutObject', keysOf('m').outcomes, ['ingest', 'prepare']],
  ['s3:GetObject', keysOf('m').outcomes, ['api', 'decide', 'ingest', 'orders', 'prepare']],
  ['s3:PutObject', 'orders/m/receipts/a.json', ['api']],
  ['s3:PutObject', 'orders/m/ledger.json', ['orders']],
])('%s on %s is allowed to %j alone', (action, key, expected) => {
  const allowed = stack.functions.filter(({ statements }) =>
    isAllowed(statements, { action, resource: `arn:aws:s3:::${BUCKET}/${key}` }),
  );
  expect(allowed.map(({ name }) => name).sort()).toEqual(expected);
});

test('no policy of the service has a wildcard action or covers every resource, and no function shares a role', () => {
  const statements = stack
    .ofType('AWS::IAM::Policy')
    .filter(({ id }) => !id.startsWith('CustomCDKBucketDeployment'))
    .flatMap(({ Properties }) => Properties.PolicyDocument.Statement);
  expect(
    statements.filter(({ Action, Resource }) => /\*/.test([Action].join()) || [Resource].flat().includes('*')),
  ).toEqual([]);
  expect(new Set(stack.functions.map(({ properties }) => properties.Role)).size).toBe(stack.functions.length);
});

test('the deployed workflow is the valid file that serve runs, and may call each of its functions', () => {
  const [{ Properties }] = stack.ofType('AWS::StepFunctions::StateMachine');
  expect(Properties.DefinitionString).toBe(readWorkflow());
  expect(validateWorkflow(JSON.parse(stack.definition)).errors).toEqual([]);
  const { Statement } = stack
    .ofType('AWS::IAM::Policy')
    .find((policy) => policy.Properties.Roles.includes(Properties.RoleArn)).Properties.PolicyDocument;
  // A run that began before an upgrade calls an earlier version, or none.
  for (const [, id] of stack.definition.matchAll(/:function:(\w+)/g))
    for (const resource of [id, `${id}:1`, `${id}:27`])
      expect(isAllowed(Statement, { action: 'lambda:InvokeFunction', resource })).toBe(true);
});

test('the versions that the workflow calls outlive an upgrade', () => {
  const called = Object.values(stack.ofType('AWS::StepFunctions::StateMachine')[0].Properties.DefinitionSubstitutions);
  const versions = stack.ofType('AWS::Lambda::Version').filter(({ id }) => called.includes(id));
  expect(versions.map(({ DeletionPolicy }) => DeletionPolicy)).toEqual(called.map(() => 'RetainExceptOnCreate'));
});

test("every task waits its turn for an hour when the account's functions are all busy", () => {
  const tasksIn = ({ States }) =>
    Object.entries(States).flatMap(([name, state]) =>
      state.ItemProcessor ? tasksIn(state.ItemProcessor) : state.Type === 'Task' ? [{ name, ...state }] : [],
    );
  function waits({ Retry }) {
    const retry = Retry.find(({ ErrorEquals }) => ErrorEquals[0] === 'Lambda.TooManyRequestsException');
    let longestS = 0;
    for (let attempt = 0; attempt < retry.MaxAttempts; attempt++)
      longestS += Math.min(retry.MaxDelaySeconds, retry.IntervalSeconds * retry.BackoffRate ** attempt);
    // With full jitter, a wait is half of its longest on average.
    return longestS / 2 >= 3600;
  }
  const tasks = tasksIn(JSON.parse(stack.definition));
  expect(tasks.map(({ name }) => name)).toContain('Forecast');
  expect(tasks.filter((task) => !waits(task)).map(({ name }) => name)).toEqual([]);
});

test('the local runner refuses a task with no function, and a payload over the limit', async () => {
  expect(() => localWorkflow(stack.definition, () => undefined)).toThrow('no such function');
  const bloating = localWorkflow(stack.definition, () => async (run) => ({
    ...run,
    pixels: 'x'.repeat(MOST_PAYLOAD_BYTES),
  }));
  await expect(bloating(newRun('a', 'm', { kind: 'mission' }, 0))).rejects.toThrow('over the limit');
});

test('failed events and runs are kept', () => {
  const [queue, news] = stack.ofType('AWS::SQS::Queue');
  expect(news.Properties.RedrivePolicy.deadLetterTargetArn).toBe(queue.id);
  const kept = stack
    .ofType('AWS::Lambda::EventInvokeConfig')
    .filter(({ Properties }) => Properties.DestinationConfig.OnFailure.Destination === queue.id);
  expect(kept.map(({ id }) => id.replace(/Function.*/, '')).sort()).toEqual(['daily', 'dispatch', 'orders']);
  expect(
    stack.ofType('AWS::Events::Rule').find(({ id }) => id.startsWith('FailedRunEvents')).Properties.Targets[0].Arn,
  ).toBe(queue.id);
});

test("NOAA's topics, and nothing else, can send to the queue that source reads, in an opt-in region too", () => {
  const [{ Properties: mapping }] = stack.ofType('AWS::Lambda::EventSourceMapping');
  expect(mapping).toMatchObject({
    FunctionName: stack.functions.find(({ name }) => name === 'source').id,
    FunctionResponseTypes: ['ReportBatchItemFailures'],
  });
  const { PolicyDocument } = stack
    .ofType('AWS::SQS::QueuePolicy')
    .find(({ Properties }) => Properties.Queues.includes(mapping.EventSourceArn)).Properties;
  expect(PolicyDocument.Statement.filter(({ Effect }) => Effect === 'Allow')).toMatchObject([
    {
      Action: 'sqs:SendMessage',
      Principal: { Service: { 'Fn::If': ['IsRegionOnByDefault', 'sns.amazonaws.com', `sns.${REGION}.amazonaws.com`] } },
      Condition: { ArnEquals: { 'aws:SourceArn': TOPICS } },
    },
  ]);
  const listed = JSON.stringify(stack.conditions.IsRegionOnByDefault);
  const regions = ['us-east-1', 'eu-north-1', 'ap-northeast-3', 'af-south-1', 'eu-central-2', 'mx-central-1'];
  expect(regions.filter((region) => listed.includes(`"${region}"`))).toEqual(regions.slice(0, 3));
});

test('the hourly check runs after a deployment too, and its silence sounds an alarm', () => {
  const daily = stack.functions.find(({ name }) => name === 'daily');
  const rules = stack.ofType('AWS::Events::Rule').filter(({ Properties }) => Properties.Targets[0].Arn === daily.id);
  expect(rules.map(({ Properties }) => Properties.ScheduleExpression ?? Properties.EventPattern.source)).toEqual([
    'rate(1 hour)',
    ['aws.cloudformation'],
  ]);
  const alarm = stack.ofType('AWS::CloudWatch::Alarm').find(({ id }) => id.startsWith('HourlyCheckStopped')).Properties;
  expect(alarm).toMatchObject({
    MetricName: 'Heartbeats',
    ComparisonOperator: 'LessThanThreshold',
    TreatMissingData: 'breaching',
  });
  expect(alarm.DatapointsToAlarm * alarm.Period).toBeGreaterThan(3600);
});

test("the API's concurrency is asked for in a way that a small account may refuse", () => {
  const [{ Properties }] = stack.ofType('Custom::ReservedConcurrency');
  expect(JSON.parse(Properties.Create)).toMatchObject({
    parameters: {
      FunctionName: stack.functions.find(({ name }) => name === 'api').id,
      ReservedConcurrentExecutions: 100,
    },
    ignoreErrorCodesMatching: 'InvalidParameterValueException',
  });
  expect(stack.functions.filter(({ properties }) => 'ReservedConcurrentExecutions' in properties)).toEqual([]);
});

test('every alarm reaches the topic, and the manual has a row for each and for no other', () => {
  const alarms = stack.ofType('AWS::CloudWatch::Alarm');
  for (const { Properties } of alarms) expect(Properties.AlarmActions).toEqual([stack.outputs.AlarmTopicArn.Value]);
  const manual = readFileSync(new URL('../../docs/running.md', import.meta.url), 'utf8');
  const rows = /^## Alarms$(.*?)^## /ms.exec(manual)[1].matchAll(/^\| `(\w+)` \| \S.* \| \S.* \|$/gm);
  expect(Array.from(rows, ([, name]) => name)).toEqual(alarms.map(({ id }) => id.slice(0, -8)));
});

// CloudFormation takes a zip from S3, so only the unzipped size has a limit.
test("each function's files are within Lambda's limit, and its user can read them", () => {
  for (const { code, layers, isImage } of stack.functions) {
    const files = (isImage ? [join(code, 'task')] : [code, ...layers]).flatMap(filesIn);
    expect(sizeOf(files)).toBeLessThan((isImage ? 100 : 250) * MB);
    expect(files.filter((file) => !(statSync(file).mode & statSync(dirname(file)).mode & 0o004))).toEqual([]);
  }
});

test("every native library is built for its function's architecture, and for glibc", () => {
  const ELF_MACHINE = { x86_64: 62, arm64: 183 };
  const checked = new Set();
  for (const { code, layers, properties } of stack.functions) {
    for (const file of [code, ...layers]
      .flatMap(filesIn)
      .filter((path) => /\.(node|so|dylib|dll)(\.\d+)*$/.test(path))) {
      const bytes = readFileSync(file);
      expect([file, bytes.toString('latin1', 0, 4), bytes.readUInt16LE(18)]).toEqual([
        file,
        '\x7fELF',
        ELF_MACHINE[properties.Architectures[0]],
      ]);
      // Lambda's Amazon Linux 2023 has glibc 2.34.
      const needed = [...bytes.toString('latin1').matchAll(/\0GLIBC_2\.(\d+)/g)].map(([, minor]) => Number(minor));
      expect(Math.max(...needed), file).toSatisfy((minor) => minor > 0 && minor <= 34);
      checked.add(/vips|sharp|onnxruntime/.exec(file.split('/').at(-1))?.[0]);
    }
  }
  expect([...checked].sort()).toEqual(['onnxruntime', 'sharp', 'vips']);
});

test("the image is on one release of the functions' Node, and holds the model", () => {
  const { code } = stack.functions.find(({ isImage }) => isImage);
  const { base, taskRoot } = assembleImage(code, workspace()());
  const [, major] = /:(\d+)\.\d{4}(\.\d\d){3}$/.exec(base);
  expect(`nodejs${major}.x`).toBe(stack.functions.find(({ isImage }) => !isImage).properties.Runtime);
  expect(existsSync(join(taskRoot, 'models', 'predrnn.onnx'))).toBe(true);
});
